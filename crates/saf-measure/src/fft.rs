//! The forward Fourier transform.

use std::sync::Arc;

use rustfft::algorithm::{Dft, MixedRadix, Radix4};
use rustfft::{Fft, FftDirection};

/// It is fast for a power of two times a small number. The crate's planner serves any length, but
/// brings every algorithm into the build.
pub fn forward(length: usize) -> Arc<dyn Fft<f64>> {
    let power_of_two = 1 << length.max(1).trailing_zeros();
    let even = Arc::new(Radix4::new(power_of_two, FftDirection::Forward));
    match length / power_of_two {
        1 => even,
        odd => Arc::new(MixedRadix::new(
            Arc::new(Dft::new(odd, FftDirection::Forward)),
            even,
        )),
    }
}

#[cfg(test)]
mod tests {
    use saf_signal::space_vector::Complex;

    #[test]
    fn a_tone_falls_on_its_line_at_any_length() {
        for length in [1, 2, 6, 7, 8, 10, 64, 9 * 512] {
            let (tone, turn) = (5 % length, std::f64::consts::TAU / length as f64);
            let sample = |k: usize| Complex::cis(turn * (tone * k) as f64) / length as f64;
            let mut lines: Vec<_> = (0..length).map(sample).collect();
            super::forward(length).process(&mut lines);
            lines[tone] -= 1.0;
            assert!(lines.iter().all(|it| it.norm() < 1e-13), "{length}");
        }
    }
}
