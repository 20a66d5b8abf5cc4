//! The controller's sensors and measurement filters, and their states under Model Exchange.

use saf_control::Measurement;
use saf_signal::sensor_errors::{Lag, SensorErrors};
use saf_signal::space_vector::{
    Complex, Phases, from_phases, phases_with_zero, sum, zero_sequence,
};
use saf_signal::triangle_window::TriangleWindow;

use super::parameters::{MAINS_SIDE_SENSOR, SAMPLE_RATE};
use super::plain_states::derivative;
use super::ports::{I_FILTER, I_LOAD, V_MAINS};
use super::settings;
use crate::fmi::{Refusal, Unit, Values, Variable};

/// Declares states and their derivatives, each list with its length and first value reference.
macro_rules! window_states {
    (
        $count:literal: $states:ident from $first:literal, $rates:ident from $first_rate:literal;
        $($index:literal $name:literal $unit:ident $rate:ident $nominal:literal,)*
    ) => {
        pub const $states: [Variable; $count] = [$(
            Variable::local($first + $index, $name, Unit::$unit)
                .typically($nominal)
                .about("Integral inside the measurement filter, cleared at each tick"),
        )*];
        pub const $rates: [Variable; $count] = [$(
            derivative($first_rate + $index, concat!("der_", $name), Unit::$rate, &$states[$index]),
        )*];
    };
}

window_states! {
    12: STATES from 60, DERIVATIVES from 80;
    0 "v_area_alpha" Volt VoltPerSecond 300.0,
    1 "v_area_beta" Volt VoltPerSecond 300.0,
    2 "v_moment_alpha" Volt VoltPerSecond 300.0,
    3 "v_moment_beta" Volt VoltPerSecond 300.0,
    4 "i_mains_area_alpha" Ampere AmperePerSecond 10.0,
    5 "i_mains_area_beta" Ampere AmperePerSecond 10.0,
    6 "i_mains_moment_alpha" Ampere AmperePerSecond 10.0,
    7 "i_mains_moment_beta" Ampere AmperePerSecond 10.0,
    8 "i_filter_area_alpha" Ampere AmperePerSecond 10.0,
    9 "i_filter_area_beta" Ampere AmperePerSecond 10.0,
    10 "i_filter_moment_alpha" Ampere AmperePerSecond 10.0,
    11 "i_filter_moment_beta" Ampere AmperePerSecond 10.0,
}

// These rest at zero with three wires.
window_states! {
    4: ZERO_STATES from 230, ZERO_DERIVATIVES from 234;
    0 "i_mains_area_zero" Ampere AmperePerSecond 10.0,
    1 "i_filter_area_zero" Ampere AmperePerSecond 10.0,
    2 "i_mains_moment_zero" Ampere AmperePerSecond 10.0,
    3 "i_filter_moment_zero" Ampere AmperePerSecond 10.0,
}

#[derive(Clone, Debug)]
pub struct Sensors {
    pub voltage: TriangleWindow,
    pub mains_current: TriangleWindow,
    pub filter_current: TriangleWindow,
    /// With four wires. It takes a [`zero_pair`].
    pub zero_currents: Option<TriangleWindow>,
    /// `None` for ideal sensors.
    pub flaws: Option<Box<Flaws>>,
}

#[derive(Clone, Debug)]
pub struct Flaws {
    errors: SensorErrors,
    pub lag: Lag,
    /// Whether the outer sensor carries the filter's current as well as the load's.
    is_on_mains_side: bool,
}

/// The zero sequences of the mains' and the filter's current, as the two parts of one number.
pub fn zero_pair(mains: Phases, filter: Phases) -> Complex {
    Complex::new(zero_sequence(mains), zero_sequence(filter))
}

impl Sensors {
    pub fn new(values: &Values) -> Result<Self, Refusal> {
        let errors = settings::sensor_errors(values)?;
        let flaws = || Flaws {
            errors,
            lag: Lag::new(errors.lag * values.get(&SAMPLE_RATE)),
            is_on_mains_side: values.is_on(&MAINS_SIDE_SENSOR),
        };
        Ok(Self {
            voltage: TriangleWindow::default(),
            mains_current: TriangleWindow::default(),
            filter_current: TriangleWindow::default(),
            zero_currents: settings::has_neutral(values).then(TriangleWindow::default),
            flaws: (!errors.are_none()).then(|| flaws().into()),
        })
    }

    /// Ends a sample period. The numbers of the tick and of the unit choose the noise.
    pub fn close(&mut self, v_dc: f64, tick: f64, unit: usize) -> Measurement {
        match self.flaws {
            None => self.close_windows(v_dc),
            Some(_) => self.close_with_flaws(v_dc, tick as u64, unit as u32),
        }
    }

    fn close_windows(&mut self, v_dc: f64) -> Measurement {
        let zero = (self.zero_currents.as_mut()).map_or(Complex::ZERO, TriangleWindow::close);
        Measurement {
            voltage: self.voltage.close(),
            mains_current: self.mains_current.close(),
            filter_current: self.filter_current.close(),
            mains_zero: zero.re,
            filter_zero: zero.im,
            v_dc,
        }
    }

    fn close_with_flaws(&mut self, v_dc: f64, tick: u64, unit: u32) -> Measurement {
        let zero_area = (self.zero_currents.as_ref()).map_or(Complex::ZERO, |window| window.area);
        let (mains_area, filter_area) = (self.mains_current.area, self.filter_current.area);
        let exact = self.close_windows(v_dc);
        let Some(Flaws {
            errors,
            lag,
            is_on_mains_side,
        }) = self.flaws.as_deref_mut()
        else {
            return exact;
        };
        // The share of the filter's current that passes the outer sensor by.
        let unseen = f64::from(!*is_on_mains_side);
        let outer = |mains: Complex, filter: Complex, zero: Complex| {
            phases_with_zero(mains - filter * unseen, zero.re - zero.im * unseen)
        };
        let zero = Complex::new(exact.mains_zero, exact.filter_zero);
        let lagging = lag.tick(
            outer(exact.mains_current, exact.filter_current, zero),
            outer(mains_area, filter_area, zero_area),
        );
        let wired = errors.wiring.read(lagging);
        let outer = errors.reading(wired.map(|it| it * errors.gain), 2 * unit, tick);
        let filter = phases_with_zero(exact.filter_current, exact.filter_zero);
        let filter = errors.reading(filter, 2 * unit + 1, tick);
        let mains = [0, 1, 2].map(|k| outer[k] + filter[k] * unseen);
        let zero = zero_pair(mains, filter) * f64::from(self.zero_currents.is_some());
        Measurement {
            mains_current: from_phases(mains),
            filter_current: from_phases(filter),
            mains_zero: zero.re,
            filter_zero: zero.im,
            ..exact
        }
    }

    pub fn idle_states(&self) -> usize {
        ZERO_STATES.len() * usize::from(self.zero_currents.is_none())
    }

    pub fn write_states(&self, values: &mut Values) {
        if self.zero_currents.is_none() {
            (ZERO_STATES.iter().chain(&ZERO_DERIVATIVES)).for_each(|idle| values.set(idle, 0.0));
        }
        let windows = [&self.voltage, &self.mains_current, &self.filter_current];
        for (window, states) in windows
            .into_iter()
            .chain(&self.zero_currents)
            .zip(by_window(&STATES, &ZERO_STATES))
        {
            write(states, [window.area, window.moment], values);
        }
    }

    pub fn read_states(&mut self, values: &Values) {
        let windows = [
            &mut self.voltage,
            &mut self.mains_current,
            &mut self.filter_current,
        ];
        let windows = windows.into_iter().chain(&mut self.zero_currents);
        for (window, states) in windows.zip(by_window(&STATES, &ZERO_STATES)) {
            let vector =
                |k: usize| Complex::new(values.get(&states[k]), values.get(&states[k + 1]));
            (window.area, window.moment) = (vector(0), vector(2));
        }
    }

    /// From the ports in `values`. `phase` is in sample periods since the last tick.
    pub fn write_derivatives(&self, phase: f64, period: f64, values: &mut Values) {
        let [voltage, load, filter] =
            [&V_MAINS, &I_LOAD, &I_FILTER].map(|port| values.phases(port));
        let zero = (self.zero_currents.as_ref()).map(|_| zero_pair(sum(load, filter), filter));
        let [voltage, load, filter] = [voltage, load, filter].map(from_phases);
        let signals = [voltage, load + filter, filter].into_iter().chain(zero);
        for (signal, rates) in signals.zip(by_window(&DERIVATIVES, &ZERO_DERIVATIVES)) {
            write(rates, [signal / period, signal * (phase / period)], values);
        }
    }
}

/// Four variables for each window, in the order of [`Sensors`].
fn by_window<'v>(
    vectors: &'v [Variable; 12],
    zero: &'v [Variable; 4],
) -> impl Iterator<Item = &'v [Variable]> {
    vectors.chunks_exact(4).chain([zero.as_slice()])
}

fn write(variables: &[Variable], [area, moment]: [Complex; 2], values: &mut Values) {
    for (variable, number) in variables
        .iter()
        .zip([area.re, area.im, moment.re, moment.im])
    {
        values.set(variable, number);
    }
}
