//! The FMUs' outputs at one communication point.

use std::array::from_fn;
use std::slice::ChunksExact;

use saf_network::site::MOST_BANKS;
use saf_signal::space_vector::Phases;

/// The numbers in a sample that every system has.
const OUTPUTS: usize = 19;

#[derive(Clone, Copy, Default)]
pub struct Sample {
    pub v_mains: Phases,
    /// Equal to `v_mains` without a grid impedance.
    pub v_pcc: Phases,
    pub i_load: Phases,
    pub i_filter: Phases,
    pub v_dc: f64,
    pub frequency: f64,
    pub modulation_index: f64,
    pub saturation: f64,
    pub state: f64,
    pub p_loss: f64,
    pub dropped_orders: f64,
    /// The rms within the last step of what `v_pcc` leaves out. Only a site has this and banks.
    pub v_pcc_ripple: Phases,
    /// Each as its rms over the phases.
    pub bank_currents: [f64; MOST_BANKS],
}

impl Sample {
    /// Values of `state`.
    pub const PRECHARGE: f64 = 1.0;
    const RUNNING: f64 = 2.0;

    /// The places of `saturation` and `state` among [`Self::outputs`].
    pub const SATURATION: usize = 15;
    pub const STATE: usize = 16;
    /// NaN, so that no figure can come of it unnoticed.
    const UNREAD: Self = Self {
        v_mains: [f64::NAN; 3],
        v_pcc: [f64::NAN; 3],
        i_load: [f64::NAN; 3],
        i_filter: [f64::NAN; 3],
        v_dc: f64::NAN,
        frequency: f64::NAN,
        modulation_index: f64::NAN,
        saturation: f64::NAN,
        state: f64::NAN,
        p_loss: f64::NAN,
        dropped_orders: f64::NAN,
        v_pcc_ripple: [f64::NAN; 3],
        bank_currents: [f64::NAN; MOST_BANKS],
    };

    /// The outputs to probe, in the order of the fields.
    pub fn outputs(has_grid_impedance: bool) -> impl Iterator<Item = String> {
        let v_pcc = if has_grid_impedance {
            "v_pcc"
        } else {
            "v_mains"
        };
        let phased = ["v_mains", v_pcc, "i_load", "i_filter"].into_iter();
        let phased = phased.flat_map(|name| ["a", "b", "c"].map(|phase| format!("{name}_{phase}")));
        let single = [
            "v_dc",
            "frequency",
            "modulation_index",
            "saturation",
            "state",
            "p_loss",
            "dropped_orders",
        ];
        phased.chain(single.map(String::from))
    }

    /// The outputs that follow those, for a site with so many banks.
    pub fn site_outputs(banks: usize) -> impl Iterator<Item = String> {
        let ripple = ["a", "b", "c"].map(|phase| format!("v_pcc_ripple_{phase}"));
        let banks = (1..=banks).map(|number| format!("bank_current_{number}"));
        ripple.into_iter().chain(banks)
    }

    /// Replaces `samples` by one for each of `rows`. `columns` says where each of
    /// [`Self::outputs`], and then of any [`Self::site_outputs`], lies in a row.
    pub fn gather(rows: ChunksExact<f64>, columns: &[usize], samples: &mut Vec<Self>) {
        samples.resize(rows.len(), Self::default());
        Self::fill(rows, columns, samples);
    }

    fn fill(rows: ChunksExact<f64>, columns: &[usize], samples: &mut [Self]) {
        let of_site = &columns[OUTPUTS..];
        // With the columns in an array, the compiler checks them once and not for each row.
        let columns: [usize; OUTPUTS] = from_fn(|output| columns[output]);
        for (sample, row) in samples.iter_mut().zip(rows.clone()) {
            let value = |output: usize| row[columns[output]];
            let phases = |first: usize| [value(first), value(first + 1), value(first + 2)];
            (sample.v_mains, sample.v_pcc) = (phases(0), phases(3));
            (sample.i_load, sample.i_filter) = (phases(6), phases(9));
            (sample.v_dc, sample.frequency) = (value(12), value(13));
            sample.modulation_index = value(14);
            (sample.saturation, sample.state) = (value(Self::SATURATION), value(Self::STATE));
            (sample.p_loss, sample.dropped_orders) = (value(17), value(18));
        }
        if of_site.is_empty() {
            return;
        }
        for (sample, row) in samples.iter_mut().zip(rows) {
            let fields = sample.v_pcc_ripple.iter_mut();
            for (field, &column) in fields.chain(&mut sample.bank_currents).zip(of_site) {
                *field = row[column];
            }
        }
    }

    /// The same for rows that hold only the saturation and the state, but for the first.
    pub fn gather_states(rows: ChunksExact<f64>, columns: &[usize], samples: &mut Vec<Self>) {
        samples.resize(rows.len(), Self::UNREAD);
        if let (Some(sample), Some(row)) = (samples.first_mut(), rows.clone().next()) {
            Self::fill(
                row.chunks_exact(row.len()),
                columns,
                std::slice::from_mut(sample),
            );
        }
        let (saturation, state) = (columns[Self::SATURATION], columns[Self::STATE]);
        for (sample, row) in samples.iter_mut().zip(rows) {
            (sample.saturation, sample.state) = (row[saturation], row[state]);
        }
    }

    #[inline]
    pub fn i_mains(&self) -> Phases {
        from_fn(|phase| self.i_load[phase] + self.i_filter[phase])
    }

    /// The load current, the mains current and the bus voltage.
    #[inline]
    pub fn measured(&self) -> [Phases; 3] {
        [self.i_load, self.i_mains(), self.v_pcc]
    }

    #[inline]
    pub fn is_running(&self) -> bool {
        self.state == Self::RUNNING
    }
}

/// Plays a balanced run whose load and filter currents are `currents` of each phase's angle.
#[cfg(test)]
pub fn feed(
    timebase: &saf_measure::Timebase,
    currents: impl Fn(f64) -> (f64, f64),
    mut meter: impl FnMut(u64, &[Sample]),
) {
    let sample = |point: u64| {
        let turns = [0.0, 1.0, 2.0].map(|k| timebase.turns(point as f64) - k / 3.0);
        let angles = turns.map(|turns| std::f64::consts::TAU * turns);
        Sample {
            v_pcc: angles.map(f64::cos),
            i_load: angles.map(|angle| currents(angle).0),
            i_filter: angles.map(|angle| currents(angle).1),
            ..Sample::default()
        }
    };
    let samples: Vec<_> = (0..=timebase.last).map(sample).collect();
    let length = timebase.even_points(0).min(256) as usize;
    for (block, first) in samples.chunks(length).zip((0..).step_by(length)) {
        meter(first, block);
    }
}
