//! Values rounded to significant digits, so that they print as short decimals.

/// The nearest value that has so many significant digits.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.0$e}", digits - 1).parse().unwrap_or(value)
}

/// The next value at or above a positive one that has so many significant digits. Any other stays.
pub fn round_up(value: f64, digits: i32) -> f64 {
    if !value.is_normal() || value < 0.0 {
        return value;
    }
    let exponent = value.log10().floor() as i32 + 1 - digits;
    let mantissa = (value / 10_f64.powi(exponent) - 1e-9).ceil();
    // Through text, because 33.0 * 1e-4 is not the number nearest to 0.0033.
    format!("{mantissa}e{exponent}").parse().unwrap_or(value)
}
