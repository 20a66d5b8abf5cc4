//! The lowest and the highest of some values.

#[derive(Clone, Copy)]
pub struct Extent(pub f64, pub f64);

impl Default for Extent {
    fn default() -> Self {
        Self(f64::INFINITY, f64::NEG_INFINITY)
    }
}

impl Extent {
    #[inline]
    pub fn include(&mut self, value: f64) {
        *self = Self(self.0.min(value), self.1.max(value));
    }
}
