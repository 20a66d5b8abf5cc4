//! The controllers, one tick at a time, and their design.
