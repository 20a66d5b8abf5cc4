//! What the solver needs of anything that hangs on a bus.

use std::array::from_fn;

use saf_signal::simd::Pair;
use saf_signal::space_vector::{Complex, Phases};

use super::norton::{Admittance, NONE, Vector, each, plus};
use super::radau::{self, Stages};

/// How far each of a part's switches is from changing, in A or V; negative once a change is due.
pub type Margins = [Stages; 4];
/// The margin of a switch that cannot change.
pub const SAFE: Stages = Pair::both(1.0);
/// A margin counts as negative below this, which is above rounding.
pub const TOLERANCE: f64 = -1e-7;
/// Ten times the tolerance, so that the switching step agrees that a change is due.
pub const OVERDUE: f64 = 10.0 * TOLERANCE;

/// In A. A breaker opens on a current below this, as on dead mains.
pub const NO_CURRENT: f64 = 1e-5;

/// Of a breaker that is told to open: negative where a closed pole's current has changed its sign.
pub fn opening_margins(closed: [bool; 3], before: Phases, trial: &Vector) -> Option<Margins> {
    let margins = each(|k| match before.get(k) {
        Some(before) if closed[k] => trial[k] * before.signum() - Pair::both(NO_CURRENT),
        _ => SAFE,
    });
    closed.contains(&true).then_some(margins)
}

/// The `closed` poles that these opening margins leave closed at the trial's end.
pub fn still_closed(closed: [bool; 3], margins: &Margins) -> [bool; 3] {
    from_fn(|k| closed[k] && radau::last(margins[k]) >= 0.0)
}

/// What can change during a step.
pub trait Switch {
    /// In the trial; `None` if no switch can change.
    fn margins(&self) -> Option<Margins>;

    /// Changes the switches that the trial's end contradicts, and returns whether there were any.
    fn switch(&mut self) -> bool;

    fn commit(&mut self);

    /// The current that it would misplace, times its voltage, if the trial's switchings moved to the
    /// step's ends. It is infinite if they cannot.
    fn misplaced_power(&self) -> f64 {
        match self.margins().into_iter().flatten().any(is_overdue) {
            true => f64::INFINITY,
            false => 0.0,
        }
    }
}

/// At either stage.
pub fn is_overdue(margin: Stages) -> bool {
    radau::least(margin) < OVERDUE
}

/// A trial step is `free_currents`, then `respond`. It leaves the state as it was until `commit`.
pub trait Part: Switch {
    /// Works out what a backward Euler step at the complex frequency `s` needs, whatever the state.
    fn prepare(&mut self, s: Complex);

    /// Y of its Norton equivalent; `None` if it has changed since it was prepared.
    fn admittance(&self) -> Option<&Admittance>;

    /// j of that: what it would draw from a bus with no voltage.
    fn free_currents(&mut self) -> Vector;

    /// Takes the bus voltages that came of it, and returns the currents that it draws.
    fn respond(&mut self, voltage: &Vector) -> Vector;

    /// Whether the filter's sensor of the load current sees it.
    fn is_sensed(&self) -> bool;

    /// Takes the state that it has on a live bus with no current, if it does not start empty.
    fn precharge(&mut self, voltage: Phases);

    /// Prepares it only if the frequency `is_new`, or if it has changed.
    #[inline(always)]
    fn admittance_at(&mut self, s: Complex, is_new: bool) -> Admittance {
        if is_new || self.admittance().is_none() {
            self.prepare(s);
        }
        self.admittance().copied().unwrap_or_default()
    }

    /// Returns false if it is not prepared.
    #[inline(always)]
    fn add_free_currents(&mut self, sum: &mut Vector) -> bool {
        let is_prepared = self.admittance().is_some();
        if is_prepared {
            *sum = plus(*sum, self.free_currents());
        }
        is_prepared
    }
}

/// Sums over the parts in a trial step.
#[derive(Clone, Copy)]
pub struct Drawn {
    pub all: Vector,
    pub sensed: Vector,
    pub least_margin: Stages,
}

impl Drawn {
    pub const NOTHING: Self = Self {
        all: NONE,
        sensed: NONE,
        least_margin: SAFE,
    };

    /// A current that does not depend on the voltage.
    #[inline(always)]
    pub fn forced(currents: &Vector, is_sensed: bool) -> Self {
        Self {
            all: *currents,
            sensed: each(|k| currents[k] * f64::from(is_sensed)),
            least_margin: SAFE,
        }
    }

    /// The least margin at either stage.
    #[inline(always)]
    pub fn least(&self) -> f64 {
        radau::least(self.least_margin)
    }

    /// Returns the part's own currents.
    #[inline(always)]
    pub fn add(&mut self, part: &mut dyn Part, voltage: &Vector) -> Vector {
        let currents = part.respond(voltage);
        self.all = plus(self.all, currents);
        if part.is_sensed() {
            self.sensed = plus(self.sensed, currents);
        }
        self.watch(part);
        currents
    }

    #[inline(always)]
    pub fn watch(&mut self, switch: &dyn Switch) {
        if let Some([a, b, c, d]) = switch.margins() {
            self.least_margin = a.lesser(b).lesser(c.lesser(d)).lesser(self.least_margin);
        }
    }
}

/// Gives each of `parts` the state of its twin among `others`.
#[inline(always)]
pub fn take_states<P>(parts: &mut [P], others: &[P], take: impl Fn(&mut P, &P)) {
    for (index, part) in parts.iter_mut().enumerate() {
        take(part, &others[index]);
    }
}
