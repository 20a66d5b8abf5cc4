//! The filter's three legs: which switch or diode conducts in each.
//!
//! Current counts into the bridge, so a positive one flows through the upper diode.

use saf_signal::space_vector::{
    AXES, Complex, Phases, SQRT_3, dot, extremes, from_phases, to_phases,
};

/// What a leg is told: its potential as a share of v_dc, or `None` with both switches off.
pub type Gate = Option<f64>;

/// A bit for each leg, from phase a's at the lowest place to the neutral's.
pub type LegSet = u8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Leg {
    Driven(f64),
    UpperDiode,
    LowerDiode,
    Open,
}

impl Leg {
    pub fn potential(self) -> Option<f64> {
        match self {
            Self::Driven(share) => Some(share),
            Self::UpperDiode => Some(1.0),
            Self::LowerDiode => Some(0.0),
            Self::Open => None,
        }
    }

    /// With this gate. A leg that is let go hands its current to a diode.
    pub fn gated(self, gate: Gate, current: f64) -> Self {
        match (gate, self) {
            (Some(share), _) => Self::Driven(share),
            (None, Self::Driven(_)) if current > 0.0 => Self::UpperDiode,
            (None, Self::Driven(_)) => Self::LowerDiode,
            (None, unchanged) => unchanged,
        }
    }

    pub fn forward_current(self, current: f64) -> Option<f64> {
        match self {
            Self::UpperDiode => Some(current),
            Self::LowerDiode => Some(-current),
            Self::Driven(_) | Self::Open => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Bridge {
    legs: [Leg; 3],
    /// The space vector of the legs' potentials: the chapter's u.
    modulation: Complex,
    all_driven: bool,
}

impl Default for Bridge {
    fn default() -> Self {
        Self::with_legs([Leg::Open; 3])
    }
}

impl Bridge {
    pub fn with_legs(legs: [Leg; 3]) -> Self {
        Self {
            legs,
            // An open leg's share acts only along its own axis, which `confine` removes.
            modulation: from_phases(legs.map(|leg| leg.potential().unwrap_or(0.0))),
            all_driven: legs.iter().all(|leg| matches!(leg, Leg::Driven(_))),
        }
    }

    /// With the upper switch on in the legs whose bit is set in `high`, and the lower in the others.
    pub fn switched(high: LegSet) -> Self {
        const fn bridge(a: f64, b: f64, c: f64) -> Bridge {
            Bridge {
                legs: [Leg::Driven(a), Leg::Driven(b), Leg::Driven(c)],
                modulation: Complex::new((2.0 * a - b - c) * (1.0 / 3.0), (b - c) * (1.0 / SQRT_3)),
                all_driven: true,
            }
        }
        #[rustfmt::skip]
        static PATTERNS: [Bridge; 8] = [
            bridge(0., 0., 0.), bridge(1., 0., 0.), bridge(0., 1., 0.), bridge(1., 1., 0.),
            bridge(0., 0., 1.), bridge(1., 0., 1.), bridge(0., 1., 1.), bridge(1., 1., 1.),
        ];
        PATTERNS[usize::from(high) % 8]
    }

    pub fn legs(&self) -> [Leg; 3] {
        self.legs
    }

    pub fn modulation(&self) -> Complex {
        self.modulation
    }

    /// Whether the switches alone decide, so that no diode needs watching.
    pub fn all_driven(&self) -> bool {
        self.all_driven
    }

    pub fn drive(&mut self, gates: [Gate; 3], current: Complex) {
        if let [Some(a), Some(b), Some(c)] = gates {
            *self = Self::with_legs([Leg::Driven(a), Leg::Driven(b), Leg::Driven(c)]);
            return;
        }
        for ((leg, gate), current) in self.legs.iter_mut().zip(gates).zip(to_phases(current)) {
            *leg = leg.gated(gate, current);
        }
        *self = Self::with_legs(self.legs);
    }

    /// The part of a current, or of its rate, that the open legs let through.
    pub fn confine(&self, current: Complex) -> Complex {
        let mut open = AXES
            .iter()
            .zip(self.legs)
            .filter(|(_, leg)| *leg == Leg::Open);
        match (open.next(), open.next()) {
            (None, _) => current,
            (Some((&axis, _)), None) => current - axis * dot(current, axis),
            (Some(_), Some(_)) => Complex::ZERO,
        }
    }

    /// Each leg's distance from a change of its diodes, in A or V; negative once one is due.
    pub fn margins(&self, current: Complex, source: Complex, v_dc: f64) -> Phases {
        let (currents, potentials) = (
            to_phases(current),
            floating_potentials(self.legs, to_phases(source), v_dc),
        );
        std::array::from_fn(|k| match self.legs[k] {
            Leg::Open => potentials[k].min(v_dc - potentials[k]),
            leg => leg.forward_current(currents[k]).unwrap_or(1.0),
        })
    }

    /// Blocks the diodes whose current has ended, fires those that are forward biased, and returns
    /// the current that remains.
    pub fn settle(&mut self, mut current: Complex, source: Complex, v_dc: f64) -> Complex {
        let ended = |leg: Leg, current| leg.forward_current(current).is_some_and(|i| i <= 0.0);
        current = self.confine(current);
        while let Some(k) = (0..3).find(|&k| ended(self.legs[k], dot(current, AXES[k]))) {
            self.legs[k] = Leg::Open;
            current = self.confine(current);
        }
        // One at a time, most strongly biased first: each moves the others' potentials.
        loop {
            let potentials = floating_potentials(self.legs, to_phases(source), v_dc);
            let bias = |k: &usize| (-potentials[*k]).max(potentials[*k] - v_dc);
            let biased = (0..3).filter(|k| self.legs[*k] == Leg::Open && bias(k) > 0.0);
            let Some(k) = biased.max_by(|a, b| bias(a).total_cmp(&bias(b))) else {
                break;
            };
            self.legs[k] = if potentials[k] > v_dc {
                Leg::UpperDiode
            } else {
                Leg::LowerDiode
            };
        }
        *self = Self::with_legs(self.legs);
        current
    }
}

/// The potential over the negative rail that each leg takes if it is open.
fn floating_potentials(legs: [Leg; 3], source: Phases, v_dc: f64) -> Phases {
    // The drops across the conducting phases sum to zero, which fixes the star point.
    let (sum, conducting) = (legs.iter().zip(source))
        .filter_map(|(leg, voltage)| Some(leg.potential()? * v_dc - voltage))
        .fold((0.0, 0.0), |(sum, count), offset| {
            (sum + offset, count + 1.0)
        });
    let star_point = if conducting > 0.0 {
        sum / conducting
    } else {
        let (lowest, highest) = extremes(source);
        0.5 * (v_dc - highest - lowest)
    };
    source.map(|voltage| voltage + star_point)
}
