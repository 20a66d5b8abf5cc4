//! A grid that is given by a scan of its impedance: `impedance` in `[mains]`.

use std::f64::consts::TAU;
use std::path::Path;

use saf_network::site::{Equivalent, OnePort};
use saf_records::scan::{self, Row};
use saf_signal::space_vector::Complex;
use serde::Serialize;

use super::quantity::brief;
use crate::sizing::fit::one_port::{self, Points};

pub const KEY: &str = "impedance";
/// In Hz. Rows outside are left out: they lie far from every order that is judged.
const BAND: std::ops::RangeInclusive<f64> = 5.0..=6000.0;
const LEAST_ROWS: usize = 12;
/// A scan must reach from the first of these orders to the second, and should reach the third.
const REACH: [f64; 3] = [2.0, 25.0, 49.0];
/// Two rows may be one order apart, or else this share of their frequency.
const WIDEST_GAP: f64 = 0.15;
/// In radians. Between two rows whose angles differ by more lies a resonance that they do not resolve.
const LARGEST_TURN: f64 = 1.2;
/// A resistance may lie this share of the impedance below zero, as rounding or noise leave it.
const NOISE: f64 = 0.02;
/// In %: the misfit above which the user is warned, and above which the scan is refused.
pub const MISFITS: (f64, f64) = (5.0, 25.0);

#[derive(Serialize)]
pub struct Scan {
    pub file: String,
    pub positive: SequenceFit,
    pub zero: Option<SequenceFit>,
}

#[derive(Serialize)]
pub struct SequenceFit {
    /// The largest |fit − scan| / |scan|, and where it lies.
    pub misfit_percent: f64,
    pub misfit_frequency_hz: f64,
    pub paths: usize,
    #[serde(skip)]
    pub points: Vec<(f64, Complex)>,
    #[serde(skip)]
    pub port: OnePort,
}

impl SequenceFit {
    fn new(points: Vec<(f64, Complex)>) -> Self {
        let port = one_port::fit(&points);
        let (misfit, misfit_frequency_hz) = one_port::misfit(&port, &points);
        Self {
            misfit_percent: 100.0 * misfit,
            misfit_frequency_hz,
            paths: port.paths.len(),
            points,
            port,
        }
    }

    pub fn fitted(&self, frequency: f64) -> Complex {
        self.port.at(Complex::I * TAU * frequency)
    }

    fn misfit(&self) -> String {
        format!(
            "{:.1} % at {:.0} Hz",
            self.misfit_percent, self.misfit_frequency_hz
        )
    }
}

impl Scan {
    /// Refuses one that no grid can have.
    pub fn read(path: &Path) -> Result<Self, String> {
        let mut rows = scan::read(path).map_err(|it| it.to_string())?;
        let count = rows.len();
        rows.retain(|it| BAND.contains(&it.frequency));
        if rows.len() < LEAST_ROWS {
            return Err(format!(
                "the scan is too short: {} of its {count} rows lie between {} and {} Hz. Scan from the fundamental to order 50, in steps of 10 Hz",
                rows.len(),
                BAND.start(),
                BAND.end()
            ));
        }
        check_passive(&rows)?;
        Self::fit(
            path.file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .replace(char::is_control, " "),
            &rows,
        )
    }

    /// Whatever the misfit. `rows` are in rising order, and none has a frequency of zero.
    pub fn fit(file: String, rows: &[Row]) -> Result<Self, String> {
        let fit = |value: fn(&Row) -> Option<Complex>| {
            let points = rows
                .iter()
                .filter_map(|it| Some((it.frequency, value(it)?)));
            let points = Vec::from_iter(points.filter(|it| it.1 != Complex::ZERO));
            (!points.is_empty()).then(|| SequenceFit::new(points))
        };
        let (positive, zero) = rayon::join(|| fit(|it| Some(it.positive)), || fit(|it| it.zero));
        Ok(Self {
            file,
            positive: positive.ok_or("the scan has no impedance")?,
            zero,
        })
    }

    pub fn equivalent(&self) -> Equivalent {
        Equivalent {
            positive: self.positive.port.clone(),
            zero: self.zero.as_ref().map(|it| it.port.clone()),
        }
    }

    /// One line for a result.
    pub fn summary(&self) -> String {
        let zero = self
            .zero
            .as_ref()
            .map(|it| format!(", and its zero sequence within {:.1} %", it.misfit_percent));
        format!(
            "a passive network follows the scan {} within {:.1} %{}",
            self.file,
            self.positive.misfit_percent,
            zero.unwrap_or_default()
        )
    }

    /// Returns the warnings, or why it does not serve for mains of this `frequency`.
    pub fn judge(&self, frequency: f64, meets_zero_sequence: bool) -> Result<Vec<String>, String> {
        let (positive, file) = (&self.positive, &self.file);
        let mut warnings = check_rows(&positive.points, frequency)
            .map_err(|cause| format!("the scan {file} {cause}"))?;
        let unlike = "as happens with a resistance that rises while the inductance stays, with a jump, or with noise";
        if positive.misfit_percent > MISFITS.1 {
            return Err(format!(
                "the scan {file} is not physical: the nearest passive network is off by {}, {unlike}. Check its columns, and the models in the tool that made it",
                positive.misfit()
            ));
        }
        if positive.misfit_percent > MISFITS.0 {
            warnings.push(format!("differs from its passive fit by {}, {unlike}. The voltages near that frequency are uncertain by as much", positive.misfit()));
        }
        match self.zero.as_ref().filter(|_| meets_zero_sequence) {
            Some(zero) if zero.misfit_percent > MISFITS.0 => warnings.push(format!(
                "differs from its passive fit by {} in the zero sequence, so orders 3, 9 and 15 are uncertain by as much. Check the earth return of the grid's lines",
                zero.misfit()
            )),
            None if meets_zero_sequence => warnings.push(
                "has no zero sequence, which the site's neutral current meets, so the positive one stands in for it; add the columns zero_resistance_ohm and zero_reactance_ohm".into(),
            ),
            _ => {}
        }
        Ok(warnings
            .into_iter()
            .map(|it| format!("the scan {file} {it}"))
            .collect())
    }
}

fn check_passive(rows: &[Row]) -> Result<(), String> {
    let is_active = |z: Complex| z == Complex::ZERO || z.re < -NOISE * z.norm();
    match rows.iter().find(|it| is_active(it.positive)) {
        Some(Row {
            frequency,
            positive,
            ..
        }) => Err(format!(
            "the scan is not physical: its resistance at {} Hz is {} Ω, and a passive grid's is above 0. Check the sign of the scan's current, silence the grid's own sources, and smooth a measured scan's noise",
            brief(*frequency),
            brief(positive.re)
        )),
        None => Ok(()),
    }
}

/// Each text continues "the scan".
fn check_rows(points: &Points, frequency: f64) -> Result<Vec<String>, String> {
    let [(first, lowest), (last, _)] = [points[0], points[points.len() - 1]];
    let [from, least, to] = REACH.map(|it| it * frequency);
    let remedy = format!(
        "Scan from {} to {} Hz, in steps of 10 Hz",
        brief(frequency),
        brief(50.0 * frequency)
    );
    if first > from || last < least {
        return Err(format!(
            "is too short: it runs from {} to {} Hz. {remedy}",
            brief(first),
            brief(last)
        ));
    }
    if lowest.im < -lowest.re.abs() {
        return Err(format!(
            "is not physical: its reactance at {} Hz is {} Ω, but a grid is inductive there. Check the sign and the order of its columns",
            brief(first),
            brief(lowest.im)
        ));
    }
    let pairs = || {
        points
            .windows(2)
            .map(|it| (it[0], it[1]))
            .filter(|it| it.0.0 < to)
    };
    let between = |((from, _), (to, _)): ((f64, Complex), (f64, Complex))| {
        format!("between {} and {} Hz", brief(from), brief(to))
    };
    if let Some(gap) = pairs().find(|(a, b)| b.0 - a.0 > (1.01 * frequency).max(WIDEST_GAP * a.0)) {
        return Err(format!(
            "is too coarse: it has no row {}, where a resonance could lie. {remedy}",
            between(gap)
        ));
    }
    let unresolved = pairs().find(|(a, b)| (b.1 / a.1).arg().abs() > LARGEST_TURN);
    let warnings = [
        (last < to).then(|| format!("is too short for the high orders: above {} Hz, the grid is a guess. {remedy}", brief(last))),
        unresolved.map(|it| format!("is too coarse for its resonance {}, whose height is therefore uncertain; add rows there", between(it))),
    ];
    Ok(warnings.into_iter().flatten().collect())
}
