//! The impedance that a harmonic current meets at the filter's bus, and its resonances.

use saf_signal::space_vector::Complex;
use serde::Serialize;

use crate::scenario::site::Site;

const HIGHEST_SCANNED_ORDER: usize = 100;
const POINTS_PER_ORDER: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ResonanceKind {
    /// A peak, which magnifies the loads' harmonics.
    Parallel,
    /// A dip, which draws harmonics from the mains and the loads.
    Series,
}

#[derive(Serialize)]
pub struct Resonance {
    pub kind: ResonanceKind,
    pub frequency_hz: f64,
    pub order: f64,
    /// In Ω.
    pub impedance: f64,
}

/// In Ω per phase: the supply, with the connected banks, linear loads and motors. Rectifiers and
/// the filter count as current sources.
pub fn at(site: &Site, order: f64) -> f64 {
    let s = Complex::I * order * site.nominal.omega();
    let impedance = site.layout.impedance(site.layout.filter_bus, s, |_| true);
    // A lossless bank at its own resonance divides by zero.
    Some(impedance.norm())
        .filter(|it| !it.is_nan())
        .unwrap_or(0.0)
}

/// From the fundamental up.
pub fn scanned_orders() -> impl Iterator<Item = f64> {
    let points = POINTS_PER_ORDER..=POINTS_PER_ORDER * HIGHEST_SCANNED_ORDER;
    points.map(|point| point as f64 / POINTS_PER_ORDER as f64)
}

pub fn resonances(site: &Site) -> Vec<Resonance> {
    let layout = &site.layout;
    let has_capacitance = layout.elements().any(|it| it.bank().is_some())
        || layout.links().any(|it| it.capacitance > 0.0)
        || layout.equivalent.can_resonate();
    if layout.is_stiff() || !has_capacitance {
        return Vec::new();
    }
    let scan: Vec<_> = scanned_orders().map(|it| (it, at(site, it))).collect();
    let turning_points = scan.windows(3).filter_map(|points| {
        let [(from, below), (_, own), (to, above)] = *points else {
            return None;
        };
        let (kind, sign) = match () {
            () if below < own && own >= above => (ResonanceKind::Parallel, 1.0),
            () if below > own && own <= above => (ResonanceKind::Series, -1.0),
            () => return None,
        };
        let order = highest_point(from, to, |order| sign * at(site, order));
        Some(Resonance {
            kind,
            frequency_hz: order * site.nominal.frequency,
            order,
            impedance: at(site, order),
        })
    });
    turning_points.collect()
}

/// By ternary search, to about 10⁻⁵ of the interval.
fn highest_point(mut from: f64, mut to: f64, height: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..30 {
        let third = (to - from) / 3.0;
        match height(from + third) < height(to - third) {
            true => from += third,
            false => to -= third,
        }
    }
    0.5 * (from + to)
}
