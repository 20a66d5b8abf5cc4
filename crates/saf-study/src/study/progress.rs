//! How a study tells its caller how far it is, and is told to stop.

use std::ops::ControlFlow;

/// A study calls it from several threads.
pub trait Progress: Sync {
    /// So much more work is known: the points of a run, or the cases of a sweep.
    fn plan(&self, _work: u64) {}

    fn advance(&self, _work: u64) {}

    /// It is asked every few hundred steps of a run.
    fn go_on(&self) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// For a caller that just waits.
impl Progress for () {}

/// For a run within a study that counts in larger pieces.
pub(super) struct Uncounted<'p>(pub &'p dyn Progress);

impl Progress for Uncounted<'_> {
    fn go_on(&self) -> ControlFlow<()> {
        self.0.go_on()
    }
}
