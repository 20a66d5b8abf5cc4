//! The share of each order that meets all limits in all cases with the least rms current.
//!
//! While the rectifiers draw the same, each phasor is a straight line in its order's share. A limit on
//! one order then bounds that share, and a limit on a total or on the filter's current is a
//! second-order cone.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SupportedConeT};
use saf_control::OrderShares;
use saf_measure::spectrum::Spectrum;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

use super::case::Case;
use super::compensation::Compensation;
use super::series::{Series, Term};
use super::steady_state::SteadyState;
use super::target::Figure;

/// A term below this share of the sensed fundamental is removed whole. That costs next to nothing, and
/// takes care of what unbalanced mains would add there.
const NOTABLE: f64 = 1e-3;
/// Breaking a limit by 1 % costs as much as 100 % of the filter's current.
const PENALTY: f64 = 100.0;
const BISECTIONS: usize = 24;

/// An order whose share is sought, and the sequences that it holds for.
struct Unknown {
    order: usize,
    signs: Vec<i32>,
    /// As the states were solved.
    present: f64,
}

/// A phasor at a share of 0, and what each unit of share adds. Its size is to be at most 1.
#[derive(Clone, Copy)]
struct Line(Complex, Complex);

/// The root of a sum of squares: of a constant, and of a line for each unknown.
struct Norm {
    constant: f64,
    lines: Vec<Line>,
}

impl Line {
    fn size(self, share: f64) -> f64 {
        (self.0 + self.1 * share).norm()
    }
}

impl Unknown {
    fn holds_for(&self, term: Term) -> bool {
        term.order as usize == self.order
            && match term.sequence {
                Sequence::Positive => self.signs.contains(&1),
                Sequence::Negative => self.signs.contains(&-1),
                Sequence::Zero => self.signs.len() == 2,
            }
    }
}

/// The `states` are those with `compensation`. A figure may use the share of its limit that `aim` gives.
/// With `may_fall` false, no share is lower than it was.
pub fn improve(
    solved: &[(&Case, &SteadyState)],
    compensation: &Compensation,
    aim: impl Fn(Figure) -> f64,
    may_fall: bool,
) -> OrderShares {
    let unknowns = unknowns(solved, compensation);
    let is_sought = |term: Term| {
        let is_carried = compensation.neutral || term.sequence != Sequence::Zero;
        is_carried && unknowns.iter().any(|it| it.holds_for(term))
    };
    let (mut of_orders, mut totals, mut currents) =
        (vec![Vec::new(); unknowns.len()], Vec::new(), Vec::new());
    let scale = solved
        .iter()
        .map(|it| it.1.sensed.only(|it| it.order > 1).rms())
        .fold(f64::MIN_POSITIVE, f64::max);
    for (Case { site, target, .. }, state) in solved {
        let slopes = state
            .per_share
            .each_ref()
            .map(|it| it.only(is_sought).spectrum());
        let point = &state.levels.pcc;
        for reading in target.readings(site, point) {
            let (figure, allowed) = (
                reading.figure,
                aim(reading.figure) * reading.limit_percent / 100.0,
            );
            let signals = [
                figure.signal(point),
                &slopes[usize::from(figure.is_of_voltage())],
            ];
            let place = unknowns
                .iter()
                .position(|it| figure.orders().eq([it.order]));
            for (phase, whole) in figure
                .whole(point, target.demand(site))
                .into_iter()
                .enumerate()
            {
                let norm = || Norm::of(signals, phase, figure.orders(), allowed * whole, &unknowns);
                match place {
                    Some(place) => of_orders[place].push(norm().lines[place]),
                    None if figure.orders().count() > 1 => totals.push(norm()),
                    None => {}
                }
            }
        }
        let slope = Series::from_fn(|term| -compensation.sensor(site, term) * state.sensed[term]);
        let signals = [state.filter.spectrum(), slope.only(is_sought).spectrum()];
        currents.extend((0..3).map(|k| {
            Norm::of(
                signals.each_ref(),
                k,
                1..=slope.highest_order(),
                scale,
                &unknowns,
            )
        }));
    }
    let bounds = unknowns
        .iter()
        .zip(&of_orders)
        .map(|(it, lines)| bounds(lines, it.present * f64::from(!may_fall)));
    let shares = least(&Vec::from_iter(bounds), &totals, &currents);
    let signed = |(unknown, share): (&Unknown, f64)| {
        let rounded = ((1e3 * share - 0.1).ceil() / 1e3).clamp(0.0, 1.0) + 0.0;
        Vec::from_iter(
            unknown
                .signs
                .iter()
                .map(|sign| (sign * unknown.order as i32, rounded)),
        )
    };
    unknowns.iter().zip(shares).flat_map(signed).collect()
}

/// Nothing of the notable terms, and all of the others.
pub fn none(solved: &[(&Case, &SteadyState)], compensation: &Compensation) -> OrderShares {
    let signed = |it: Unknown| {
        it.signs
            .into_iter()
            .map(move |sign| (sign * it.order as i32, 0.0))
    };
    unknowns(solved, compensation)
        .into_iter()
        .flat_map(signed)
        .collect()
}

fn unknowns(solved: &[(&Case, &SteadyState)], compensation: &Compensation) -> Vec<Unknown> {
    let is_notable = |order: u32, sequence| {
        let mut sensed = solved.iter().map(|it| &it.1.sensed);
        sensed
            .any(|it| it[Term { order, sequence }].norm() > NOTABLE * it[Term::FUNDAMENTAL].norm())
    };
    let is_sought = |signed: &&i32| {
        let (order, sequence) = (
            signed.unsigned_abs(),
            if **signed > 0 {
                Sequence::Positive
            } else {
                Sequence::Negative
            },
        );
        // The neutral takes the larger share of the two sequences. A share that is once set stays sought.
        is_notable(order, sequence)
            || compensation.neutral && is_notable(order, Sequence::Zero)
            || compensation.shares.of(**signed) < 1.0
    };
    let signed = Vec::from_iter(compensation.orders.signed().iter().filter(is_sought));
    let unknown = |alike: &[&i32]| Unknown {
        order: alike[0].unsigned_abs() as usize,
        signs: alike.iter().map(|it| it.signum()).collect(),
        present: alike
            .iter()
            .map(|it| compensation.shares.of(**it))
            .fold(1.0, f64::min),
    };
    signed
        .chunk_by(|a, b| a.abs() == b.abs())
        .map(unknown)
        .collect()
}

impl Norm {
    /// Of one phase in these `orders`, over `allowed`.
    fn of(
        [now, slope]: [&Spectrum; 2],
        phase: usize,
        orders: std::ops::RangeInclusive<usize>,
        allowed: f64,
        unknowns: &[Unknown],
    ) -> Self {
        let at = |signal: &Spectrum, order: usize| {
            signal.orders[order][phase] / allowed * f64::from(orders.contains(&order))
        };
        let line = |it: &Unknown| {
            Line(
                at(now, it.order) - at(slope, it.order) * it.present,
                at(slope, it.order),
            )
        };
        let others = orders
            .clone()
            .filter(|order| unknowns.iter().all(|it| it.order != *order));
        Self {
            constant: others.map(|it| at(now, it).norm_sqr()).sum::<f64>().sqrt(),
            lines: unknowns.iter().map(line).collect(),
        }
    }
}

/// The shares from `lowest` to 1 that keep all lines within 1, or else those that come nearest.
fn bounds(lines: &[Line], lowest: f64) -> [f64; 2] {
    let used = |share: f64| lines.iter().map(|it| it.size(share)).fold(0.0, f64::max);
    let bisect = |mut yes: f64, mut no: f64, holds: &dyn Fn(f64) -> bool| {
        for _ in 0..BISECTIONS {
            let middle = (yes + no) / 2.0;
            *(if holds(middle) { &mut yes } else { &mut no }) = middle;
        }
        yes
    };
    let best = bisect(lowest, 1.0, &|it| used(it + 1e-6) < used(it));
    let level = (used(best) + 1e-6).max(1.0);
    [lowest, 1.0].map(|end| bisect(best, end, &|it| used(it) <= level))
}

/// The variables are the shares, the highest of the `currents`, and the excess of each of the `totals`.
fn least(bounds: &[[f64; 2]], totals: &[Norm], currents: &[Norm]) -> Vec<f64> {
    let (count, mut cones) = (bounds.len(), Vec::new());
    // Each row is a constant and one variable with its factor.
    let mut rows: Vec<(f64, usize, f64)> = Vec::new();
    for (place, [lowest, highest]) in bounds.iter().enumerate() {
        rows.extend([(-lowest, place, 1.0), (highest + 1e-6, place, -1.0)]);
    }
    rows.extend((1..=totals.len()).map(|it| (0.0, count + it, 1.0)));
    cones.push(SupportedConeT::NonnegativeConeT(rows.len()));
    let heads = (1..=totals.len()).map(|it| (1.0, count + it, 1.0));
    for (norm, head) in totals
        .iter()
        .zip(heads)
        .chain(currents.iter().map(|it| (it, (0.0, count, 1.0))))
    {
        // Only the part of a line along its own direction changes.
        let turned = norm.lines.iter().map(|it| it.0 * Complex::cis(-it.1.arg()));
        let across = turned
            .clone()
            .fold(norm.constant, |sum, it| sum.hypot(it.im));
        rows.extend([head, (across, count, 0.0)]);
        rows.extend(
            turned
                .zip(&norm.lines)
                .enumerate()
                .map(|(place, (at, it))| (at.re, place, it.1.norm())),
        );
        cones.push(SupportedConeT::SecondOrderConeT(count + 2));
    }
    let costs = [vec![0.0; count], vec![1.0], vec![PENALTY; totals.len()]].concat();
    let (columns, factors) = rows.iter().map(|it| (it.1, -it.2)).unzip();
    let matrix = CscMatrix::new_from_triplets(
        rows.len(),
        costs.len(),
        (0..rows.len()).collect(),
        columns,
        factors,
    );
    let constants = Vec::from_iter(rows.iter().map(|it| it.0));
    let settings = DefaultSettings {
        verbose: false,
        ..DefaultSettings::default()
    };
    let quadratic = CscMatrix::zeros((costs.len(), costs.len()));
    let solved = DefaultSolver::new(&quadratic, &costs, &matrix, &constants, &cones, settings).map(
        |mut it| {
            it.solve();
            it.solution.x
        },
    );
    // The caller judges the result, so a failure only costs current.
    let share = |place: usize| {
        solved
            .as_ref()
            .ok()
            .map(|it| it[place])
            .filter(|it| it.is_finite())
    };
    (0..count)
        .map(|it| share(it).unwrap_or(bounds[it][1]))
        .collect()
}
