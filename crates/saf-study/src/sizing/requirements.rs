//! What a steady state asks of the filter's power stage over one period.

use saf_network::losses::BridgeLosses;
use saf_signal::ripple_filter::OutputFilter;
use saf_signal::space_vector::{Complex, Phases, SQRT_3, dot, from_phases, peak};
use saf_signal::spectrum_text::Sequence;

use super::pwm::{CARRIERS, Legs};
use super::series::{POINTS, Series, Term};
use super::site::Site;
use super::steady_state::SteadyState;

/// The figures of the PWM vary slowly enough for every so-manyth point.
const PWM_STRIDE: usize = 7;

pub struct PowerStage {
    pub output: OutputFilter,
    /// Whether a fourth leg feeds the neutral.
    pub neutral: bool,
    pub losses: BridgeLosses,
    /// The direct current that the sensors' offset causes.
    pub direct_current: Phases,
    pub v_dc: f64,
}

/// Before any margin.
#[derive(Clone)]
pub struct Requirements {
    /// The highest current at the terminals in any phase, and its rms in the most loaded one.
    pub peak_current: f64,
    pub rms_current: f64,
    /// The same in the neutral.
    pub neutral_peak: f64,
    pub neutral_rms: f64,
    /// The highest voltage between two legs of the bridge: the whole hexagon's need.
    pub bridge_voltage: f64,
    /// The same if only the inscribed circle is used, as in section 3.2 of the chapter.
    pub circle_voltage: f64,
    /// In W: in the resistances, without the PWM ripple, and in the semiconductors.
    pub resistive_loss: f64,
    pub semiconductor_loss: f64,
    /// What the voltage loop must draw to cover those and the power of the harmonics, W.
    pub balancing_power: f64,
    /// The power to be drawn over the most that the mains can supply through R, 3/2·V²/(4·R).
    /// Above 1, no current can cover the loss.
    pub loss_ratio: f64,
    /// The rms current in the DC link's capacitor, with the PWM's pulses.
    pub capacitor_current: f64,
    /// The mean square of a phase's voltage at each multiple of the switching frequency.
    pub carrier_squares: [f64; CARRIERS],
    /// Over one period of each case.
    pub trajectory: Vec<TrajectoryPoint>,
}

#[derive(Clone)]
pub struct TrajectoryPoint {
    /// In the DC link, J above its mean.
    pub energy: f64,
    /// The filter current along the bus voltage's fundamental.
    pub active_current: f64,
}

impl PowerStage {
    /// The bridge's legs at each point, while the terminals carry `current`.
    fn legs(&self, site: &Site, voltage: &Series, current: &Series) -> Vec<Legs> {
        // The neutral carries three times the zero sequence, through a wire like a phase's.
        let times = |term: Term| {
            if term.sequence == Sequence::Zero {
                4.0
            } else {
                1.0
            }
        };
        let branches = |term: Term| self.output.branches(site.s(term));
        let voltage = voltage.only(|term| self.neutral || term.sequence != Sequence::Zero);
        let node = voltage.map(|term, bus| bus - times(term) * branches(term)[2] * current[term]);
        let inner = current.map(|term, outer| outer - branches(term)[1] / times(term) * node[term]);
        let bridge = node.map(|term, node| node - times(term) * branches(term)[0] * inner[term]);
        let legs = |(voltages, currents): (Phases, Phases)| {
            let currents = self.with_direct(currents);
            let neutral = |value: f64| self.neutral.then_some(value);
            Legs {
                voltages: voltages.into_iter().chain(neutral(0.0)).collect(),
                currents: (currents
                    .into_iter()
                    .chain(neutral(-currents.iter().sum::<f64>())))
                .collect(),
            }
        };
        bridge
            .samples()
            .into_iter()
            .zip(inner.samples())
            .map(legs)
            .collect()
    }

    fn with_direct(&self, currents: Phases) -> Phases {
        [0, 1, 2].map(|k| currents[k] + self.direct_current[k])
    }

    fn semiconductor_loss(&self, legs: &Legs) -> f64 {
        self.losses.power(&legs.currents, self.v_dc)
    }

    fn link_power(&self, legs: &Legs) -> f64 {
        legs.power() - self.semiconductor_loss(legs)
    }

    pub fn requirements(&self, site: &Site, state: &SteadyState) -> Requirements {
        // An active current a keeps the link's mean power at zero (section 2.2 of the chapter). On
        // distorted mains that includes the power of the harmonics: R·a² − V·a + deficit = 0.
        let (amplitude, resistance) = (state.voltage[Term::FUNDAMENTAL].re, self.output.resistance);
        let unbalanced = self.legs(site, &state.voltage, &state.filter);
        let deficit = -mean(unbalanced.iter().map(|legs| self.link_power(legs))) / 1.5;
        let root = (amplitude.powi(2) - 4.0 * resistance * deficit)
            .max(0.0)
            .sqrt();
        let active = 2.0 * deficit / (amplitude + root);
        let current =
            (state.filter).map(|term, x| x + active * f64::from(term == Term::FUNDAMENTAL));

        let legs = self.legs(site, &state.voltage, &current);
        let terminals: Vec<_> = current
            .samples()
            .into_iter()
            .map(|it| self.with_direct(it))
            .collect();
        let powers: Vec<_> = legs.iter().map(|legs| self.link_power(legs)).collect();
        let instant = |(point, energy): (usize, f64)| TrajectoryPoint {
            energy,
            active_current: dot(from_phases(terminals[point]), turn(point)),
        };
        let drawn = current
            .terms()
            .map(|(term, x)| 1.5 * dot(state.voltage[term], x));
        let vector = |legs: &Legs| from_phases([0, 1, 2].map(|k| legs.voltages[k]));
        let some_legs = || legs.iter().step_by(PWM_STRIDE);
        let carriers: Vec<_> = some_legs()
            .map(|it| it.carrier_squares(self.v_dc))
            .collect();
        let spectrum = current.spectrum();
        Requirements {
            peak_current: highest(terminals.iter().copied().map(peak)),
            rms_current: peak(spectrum.rms_from(1)),
            neutral_peak: highest(terminals.iter().map(|it| it.iter().sum::<f64>().abs())),
            neutral_rms: spectrum.rms_of_sum(),
            bridge_voltage: highest(legs.iter().map(Legs::span)),
            circle_voltage: SQRT_3 * highest(legs.iter().map(|it| vector(it).norm())),
            resistive_loss: (drawn.sum::<f64>() - mean(legs.iter().map(Legs::power))).max(0.0),
            semiconductor_loss: mean(legs.iter().map(|it| self.semiconductor_loss(it))),
            balancing_power: 1.5 * amplitude * active,
            loss_ratio: 4.0 * resistance * deficit.max(0.0) / amplitude.powi(2),
            capacitor_current: mean(some_legs().map(|it| it.link_current_square(self.v_dc))).sqrt(),
            carrier_squares: std::array::from_fn(|m| mean(carriers.iter().map(|it| it[m]))),
            trajectory: (energies(&powers, site.frequency).enumerate())
                .map(instant)
                .collect(),
        }
    }
}

impl Requirements {
    /// What serves both.
    pub fn and(mut self, other: Self) -> Self {
        self.trajectory.extend(other.trajectory);
        Self {
            peak_current: self.peak_current.max(other.peak_current),
            rms_current: self.rms_current.max(other.rms_current),
            neutral_peak: self.neutral_peak.max(other.neutral_peak),
            neutral_rms: self.neutral_rms.max(other.neutral_rms),
            bridge_voltage: self.bridge_voltage.max(other.bridge_voltage),
            circle_voltage: self.circle_voltage.max(other.circle_voltage),
            resistive_loss: self.resistive_loss.max(other.resistive_loss),
            semiconductor_loss: self.semiconductor_loss.max(other.semiconductor_loss),
            balancing_power: self.balancing_power.abs().max(other.balancing_power.abs()),
            loss_ratio: self.loss_ratio.max(other.loss_ratio),
            capacitor_current: self.capacitor_current.max(other.capacitor_current),
            carrier_squares: std::array::from_fn(|m| {
                self.carrier_squares[m].max(other.carrier_squares[m])
            }),
            trajectory: self.trajectory,
        }
    }

    /// From the DC link's lowest energy to its highest.
    pub fn energy_swing(&self) -> f64 {
        let [lowest, highest] = self.energy_range();
        highest - lowest
    }

    /// The DC link's lowest and highest energy, about its mean.
    pub fn energy_range(&self) -> [f64; 2] {
        let energies = || self.trajectory.iter().map(|instant| instant.energy);
        [
            energies().fold(0.0, f64::min),
            energies().fold(0.0, f64::max),
        ]
    }
}

/// The integral of a period's powers, with the mean of each taken out.
fn energies(powers: &[f64], frequency: f64) -> impl Iterator<Item = f64> {
    let (mean_power, step) = (
        mean(powers.iter().copied()),
        (frequency * POINTS as f64).recip(),
    );
    let mut energies = vec![0.0; POINTS];
    for k in 1..POINTS {
        energies[k] = energies[k - 1] + step * ((powers[k - 1] + powers[k]) / 2.0 - mean_power);
    }
    let mean_energy = mean(energies.iter().copied());
    energies.into_iter().map(move |it| it - mean_energy)
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

fn highest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, f64::max)
}

fn turn(point: usize) -> Complex {
    Complex::cis(std::f64::consts::TAU * point as f64 / POINTS as f64)
}
