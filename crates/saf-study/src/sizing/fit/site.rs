//! The site behind a record: a source, the grid, what was fitted, and the rest as a fixed current.

use saf_measure::rounding::significant;
use saf_network::site::kinds::{bank, drive, linear};
use saf_network::site::{Circuit, DiodeBridge, Element, Kind, Layout, Member, Star};
use saf_signal::impedance::Impedance;

use super::grid::GridFit;
use super::loads::LoadFit;
use super::model::KnownDrive;
use super::recording::Recording;
use crate::sizing::series::{Series, Term};
use crate::sizing::site::Site;

/// A fit is used if it misses a drive's orders by less than the first share of them, or by less
/// than the second where the record shows that they distort the bus.
const LARGEST_MISFIT: (f64, f64) = (0.2, 0.4);
/// Smaller terms than this share of the fundamental are left out of a site.
const FLOOR: f64 = 2e-4;
/// Mains carry hardly any background above this order. What the grid leaves unexplained there is
/// mostly folded down by sampling, unless it is above these shares of its order and of the fundamental.
const HIGHEST_BACKGROUND: u32 = 13;
const UNEXPLAINED: (f64, f64) = (0.5, 0.005);

/// What the user knows of the site.
#[derive(Clone, Copy, Default)]
pub struct Known {
    pub grid: Option<Impedance>,
    pub drive: KnownDrive,
}

pub struct Fit {
    pub recording: Recording,
    pub known: Known,
    /// What the record itself shows of the grid.
    pub grid: Option<GridFit>,
    /// The best fit, which need not be a good one.
    pub best_loads: Option<LoadFit>,
}

impl Fit {
    pub fn of(recording: Recording, known: Known) -> Self {
        let mut fit = Self::none(recording, known);
        fit.grid = GridFit::of(&fit.recording);
        fit.best_loads = LoadFit::of(&fit.recording, known.drive, fit.impedance());
        fit
    }

    /// For a record whose voltages are assumed, or that is to be taken as it is.
    pub fn none(recording: Recording, known: Known) -> Self {
        Self {
            recording,
            known,
            grid: None,
            best_loads: None,
        }
    }

    pub fn loads(&self) -> Option<&LoadFit> {
        let largest = self.grid.map_or(LARGEST_MISFIT.0, |_| LARGEST_MISFIT.1);
        self.best_loads.as_ref().filter(|it| it.misfit <= largest)
    }

    pub fn impedance(&self) -> Option<Impedance> {
        self.known.grid.or(self.grid.map(|grid| grid.impedance))
    }

    /// The recorded current that no fitted load draws.
    pub fn rest(&self) -> Series {
        let (current, top) = (&self.recording.current, self.recording.highest_order());
        match self.loads() {
            Some(fit) => (current - &fit.current(&self.recording)).only(|it| it.order <= top),
            None => current.clone(),
        }
    }

    /// The sites that the record may stand for. If it does not show the grid, it is unknown how
    /// much of the voltage's distortion the filter takes away, so there is one for none and one for all.
    /// So there is beside a plain bank, whose resonance magnifies what the fit leaves in the source.
    /// What `current` has beyond the recorded one is fixed.
    pub fn sites(&self, current: &Series) -> Vec<Site> {
        let site = self.site(&(current - &self.recording.current));
        let mut clean = site.clone();
        clean.distortion.retain(|harmonic| harmonic.order == 1);
        let is_open = self.grid.is_none() || site.layout.elements().any(Element::is_plain_bank);
        match is_open && self.loads().is_some() && clean.distortion != site.distortion {
            true => vec![site, clean],
            false => vec![site],
        }
    }

    fn site(&self, more: &Series) -> Site {
        let grid = self.impedance().unwrap_or_default();
        let source = self.source(grid);
        let (amplitude, angle) = source[Term::FUNDAMENTAL].to_polar();
        let distortion = (source.shifted(-angle))
            .map(|term, x| 100.0 * x / amplitude * f64::from(term != Term::FUNDAMENTAL));
        let least = FLOOR * self.recording.current.rms();
        Site {
            frequency: self.recording.frequency,
            mains_amplitude: significant(amplitude, 5),
            distortion: distortion.harmonics(100.0 * FLOOR),
            layout: Layout {
                grid,
                members: self.loads().map(members).unwrap_or_default(),
                ..Layout::default()
            },
            spectrum: (&self.rest() + more).shifted(-angle).harmonics(least),
            is_spectrum_sensed: true,
            mains_scale: 1.0,
            supply_rating: None,
        }
    }

    /// The voltage behind the grid.
    fn source(&self, grid: Impedance) -> Series {
        let recording = &self.recording;
        let fundamental = recording.voltage[Term::FUNDAMENTAL].norm();
        let drop = (recording.current).map(|term, current| grid.at(recording.s(term)) * current);
        let [in_drop, on_bus] =
            [&drop, &recording.voltage].map(|it| it.only(|term| term.order > 1).rms());
        if grid.is_zero() || on_bus < 0.5 * in_drop {
            // Voltages that are assumed, or cleaner than this grid allows, hold no drop to take out.
            return &recording.voltage + &drop.only(|term| term == Term::FUNDAMENTAL);
        }
        recording.voltage.map(|term, bus| {
            let source = bus + drop[term];
            let least = (UNEXPLAINED.0 * bus.norm()).max(UNEXPLAINED.1 * fundamental);
            source * f64::from(term.order <= HIGHEST_BACKGROUND || source.norm() > least)
        })
    }
}

/// The filter's sensor is taken to sit where the recorder's did, but off a plain bank.
fn members(fit: &LoadFit) -> Vec<Member> {
    let member = |name, kind: &'static Kind, circuit| {
        let mut element = Element {
            circuit,
            ..Element::new(kind)
        };
        element.breaker.sensed = !element.is_plain_bank();
        Member::new(name, element)
    };
    let bridge = DiodeBridge {
        values: fit.drive,
        ..DiodeBridge::on(None)
    };
    let star = |impedance, neutral| Circuit::Star(Star { impedance, neutral });
    let mut members = vec![member(
        "fitted drive",
        &drive::KIND,
        Circuit::Bridge(bridge),
    )];
    members.extend(
        fit.linear
            .map(|it| member("fitted linear load", &linear::KIND, star(it, true))),
    );
    members.extend(
        fit.bank
            .map(|it| member("fitted bank", &bank::KIND, star(it, false))),
    );
    members
}
