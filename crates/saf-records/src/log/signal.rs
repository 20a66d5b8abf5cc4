//! The unit of a log's current and voltage, from their names, their values and the options.

use std::f64::consts::SQRT_2;

use super::chosen::Group;
use super::levels::{Column, Logged};
use super::names::{Role, Scale};
use super::rows::Rows;
use super::series::Series;
use crate::fault::{Fault, FileFault, MissingScale, OptionFault};
use crate::notes::{Note, Notes};
use crate::options::{Amplitudes, Options, factor_of};
use crate::spelling::OptionName;
use crate::survey::Levels;

/// A log in percent without a current is shown for this fundamental, A peak.
const SHOWN_FUNDAMENTAL: f64 = 100.0;
/// Two sheets describe one current if their orders differ by less than this share, over the whole log.
const SHEET_TOLERANCE: f32 = 0.15;

/// A current or a voltage, and how to bring it to A or V rms to neutral.
pub struct Signal<'a> {
    pub logged: Logged<'a>,
    scale: Scale,
    /// The fundamental in A rms, for a log in percent that has none.
    pub given: Option<f32>,
    factors: [f32; 3],
}

impl<'a> Signal<'a> {
    pub fn current(
        group: &Group<'a>,
        rows: &'a Rows,
        options: &Options,
        notes: &mut Notes,
    ) -> Result<Self, Fault> {
        let mut logged = logged(group, rows);
        let found = logged.scale();
        let is_unstated = logged
            .orders
            .as_ref()
            .is_some_and(|it| it.series.label.scale == Scale::Unstated);
        let scale = match (found, options.amplitudes) {
            (_, Some(_)) if is_unstated => Scale::Absolute,
            (Some(scale), _) => scale,
            (None, _) => {
                notes.warn(Note::PercentAssumed);
                Scale::PercentOfFundamental
            }
        };
        if !logged.has_base(scale) {
            logged.base = None;
        }
        if logged.base.is_some() && options.fundamental.is_some() {
            let files = "spectrum tables, and logs without amperes";
            return Err(OptionFault::OnlyFor {
                option: OptionName::Fundamental,
                files,
            }
            .into());
        }
        let mut given = None;
        if logged.base.is_none() {
            if scale == Scale::Absolute {
                return Err(FileFault::NoFundamentalColumn.into());
            }
            let fundamental = options.fundamental.unwrap_or(SHOWN_FUNDAMENTAL);
            given = Some((fundamental / SQRT_2) as f32);
            notes.warn(match options.fundamental {
                Some(_) => format!("Every interval is taken to have a fundamental of {fundamental} A peak, so the worst is the one with the highest THD.").into(),
                None => Note::Unscaled { missing: MissingScale::Fundamental, fundamental },
            });
        }
        let is_peak = options.amplitudes == Some(Amplitudes::Peak) && given.is_none();
        let to_rms = if is_peak { 1.0 / SQRT_2 } else { 1.0 };
        let factors =
            [0, 1, 2].map(|phase| (to_rms * factor_of(&options.current_scale, phase).abs()) as f32);
        let signal = Self {
            logged,
            scale,
            given,
            factors,
        };
        signal.describe("current", if is_peak { "A peak" } else { "A rms" }, notes);
        Ok(signal)
    }

    pub fn voltage(
        group: &Group<'a>,
        rows: &'a Rows,
        line_to_line: bool,
        options: &Options,
        notes: &mut Notes,
    ) -> Self {
        let logged = logged(group, rows);
        let to_neutral = if line_to_line {
            1.0 / 3_f64.sqrt()
        } else {
            1.0
        };
        let scale = logged.scale().unwrap_or(Scale::PercentOfFundamental);
        let factors = [0, 1, 2]
            .map(|phase| (to_neutral * factor_of(&options.voltage_scale, phase).abs()) as f32);
        let signal = Self {
            logged: Some(logged)
                .filter(|it| it.has_base(scale))
                .unwrap_or_default(),
            scale,
            given: None,
            factors,
        };
        signal.describe(
            "voltage",
            if line_to_line {
                "V rms, line to line"
            } else {
                "V rms"
            },
            notes,
        );
        signal
    }

    /// The neutral's current, whose probe and unit are taken to be like this one's.
    pub fn neutral(&self, group: &Group<'a>, rows: &'a Rows) -> Self {
        let logged = logged(group, rows);
        let scale = logged.scale().unwrap_or(self.scale);
        Self {
            logged,
            scale,
            given: None,
            factors: [self.factors[0]; 3],
        }
    }

    /// `None` if the row lacks what that takes.
    pub fn levels(&self, row: usize) -> Option<Levels> {
        let mut levels = self.logged.levels(row, self.scale, self.given)?;
        for phases in levels.orders.iter_mut().chain([&mut levels.unlisted]) {
            *phases = [0, 1, 2].map(|phase| phases[phase] * self.factors[phase]);
        }
        // Their squares must stay finite.
        let is_sound = levels
            .orders
            .as_flattened()
            .iter()
            .chain(&levels.unlisted)
            .all(|it| *it < 1e15);
        is_sound.then_some(levels)
    }

    /// Whether the row has a value for its harmonics in each phase, if only their total.
    pub fn has_harmonics(&self, row: usize) -> bool {
        self.logged.orders.is_some() || (0..3).all(|phase| self.logged.thd(row, phase).is_some())
    }

    /// Whether another current has the same harmonics, in the orders that both have.
    pub fn agrees_with(&self, other: &Group, rows: &Rows, options: &Options) -> bool {
        let Ok(other) = Signal::current(other, rows, options, &mut Notes::default()) else {
            return true;
        };
        let (mut apart, mut whole) = (0.0, 0.0);
        for (own, other) in
            (0..rows.stamps.len()).filter_map(|it| self.levels(it).zip(other.levels(it)))
        {
            let pairs = own.orders[2..]
                .as_flattened()
                .iter()
                .zip(other.orders[2..].as_flattened());
            for (own, other) in pairs.filter(|it| it.0 * it.1 > 0.0) {
                (apart, whole) = (apart + (own - other).abs(), whole + own);
            }
        }
        apart <= SHEET_TOLERANCE * whole
    }

    fn describe(&self, noun: &str, unit: &str, notes: &mut Notes) {
        let orders = self.logged.orders.as_ref().map(|it| it.series);
        if let Some(orders) = orders {
            let unit = match self.scale {
                Scale::Absolute => unit,
                Scale::PercentOfRms => "% of the rms",
                _ => "% of the fundamental",
            };
            notes.choose(format!(
                "Orders of the {noun}: {}, in {unit}",
                orders.extent()
            ));
            if !(0..3).all(|phase| orders.has_phase(phase)) {
                notes.warn(format!("The log lacks a phase of the {noun}, which is taken to be like the first that it has."));
            }
            if let Some(order) = orders.uneven_order() {
                notes.warn(format!("Some orders of the {noun}, such as {order}, have no column in some phases, and count as 0 there."));
            }
        }
        if let Some(thd) = self.logged.thd.as_ref().filter(|_| orders.is_none()) {
            notes.choose(format!(
                "THD of the {noun}: {}, in percent",
                thd.series.extent()
            ));
        }
        let base = self.logged.base.as_ref().map(|it| it.series);
        if let Some(base) = base.filter(|base| !orders.is_some_and(|it| std::ptr::eq(it, *base))) {
            let how = if base.label.role == Role::Rms {
                "from the rms in "
            } else {
                ""
            };
            notes.choose(format!(
                "Fundamental {noun}: {how}{}, in {unit}",
                base.extent()
            ));
        }
    }
}

fn logged<'a>(group: &Group<'a>, rows: &'a Rows) -> Logged<'a> {
    let column = |series: Option<&'a Series>| series.map(|it| Column::new(it, rows));
    Logged {
        orders: column(group.orders),
        base: column(group.base),
        thd: column(group.thd),
        angles: column(group.angles),
    }
}
