//! The power circuit and its surroundings, in continuous time.
