//! Choosing the channels that hold the currents and the voltages.

mod group;
mod search;

use super::channels::{self, Channel, ChannelKind};
use super::fault::OptionFault;
use super::notes::{Note, Notes};
use super::options::Options;
use super::sets;
use super::units::Quantity;
pub use group::Group;
use search::Wanted;
pub use search::find_channel;

#[derive(Clone, Debug)]
pub struct Selection {
    pub currents: Group,
    pub voltages: Option<Group>,
}

impl Selection {
    pub fn of(
        channels: &[Channel],
        options: &Options,
        notes: &mut Notes,
    ) -> Result<Self, OptionFault> {
        let sets = &sets::find(channels);
        let currents = Wanted {
            kind: ChannelKind::Current,
            names: &options.currents,
            scale: &options.current_scale,
            line_to_line: false,
            channels,
            sets,
        };
        let voltages = Wanted {
            kind: ChannelKind::Voltage,
            names: &options.voltages,
            scale: &options.voltage_scale,
            line_to_line: options.line_voltages,
            ..currents
        };
        let mut phases = currents.find(&[]);
        let lines = match (&phases, options.ignores_voltages()) {
            (_, true) => Ok(Vec::new()),
            (Ok(taken), _) => voltages.find(taken),
            (Err(_), _) => voltages.find(&[]),
        };
        // Two currents and two line voltages are the two-wattmeter wiring of three wires.
        if let (Err(OptionFault::TwoChannels { found, .. }), Ok(lines @ [_, _])) =
            (&phases, lines.as_deref())
            && found.iter().all(|it| it.without_label().1.is_some())
            && voltages.set_of(lines).is_some_and(|set| set.line_to_line)
        {
            phases = Ok(found.iter().map(|channel| channel.index).collect());
        }
        let currents = phases.and_then(|phases| {
            currents
                .group(&phases, notes)?
                .ok_or_else(|| currents.none_found())
        });
        match (
            currents,
            lines.and_then(|lines| voltages.group(&lines, notes)),
        ) {
            (Ok(currents), Ok(voltages)) => Ok(Self { currents, voltages }),
            // Without currents, what seem to be voltages may be the probes' outputs.
            (Err(fault @ OptionFault::NoCurrents { .. }), _) => Err(fault),
            (Err(first), Err(second)) => Err(first.and(second)),
            (Err(fault), _) | (_, Err(fault)) => Err(fault),
        }
    }

    /// The currents, then the voltages.
    pub fn channels(&self) -> impl Iterator<Item = &(Channel, f64)> {
        let voltages = self.voltages.iter().flat_map(|group| &group.channels);
        self.currents.channels.iter().chain(voltages)
    }

    pub fn uses(&self, index: usize) -> bool {
        self.channels().any(|(channel, _)| channel.index == index)
    }

    /// Tells the user which of the `channels` are left over.
    pub fn list_unused(&self, mut channels: Vec<Channel>, options: &Options, notes: &mut Notes) {
        channels.retain(|channel| !self.uses(channel.index));
        notes.leave_unused(channels.clone());
        if self.voltages.is_none() {
            let is_voltage =
                |it: &Channel| it.quantity(&it.without_label().0) == Some(Quantity::Voltage);
            channels.retain(|channel| is_voltage(channel) && !options.ignores_voltages());
            notes.warn(Note::NoVoltages(channels::list(&channels)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn choose(header: &str) -> Result<Selection, OptionFault> {
        let names = header.split(',').enumerate();
        let channels: Vec<_> = names.map(|(i, name)| Channel::new(i, name, "")).collect();
        Selection::of(&channels, &Options::default(), &mut Notes::default())
    }

    fn indices(selection: &Selection) -> Vec<usize> {
        selection
            .channels()
            .map(|(channel, _)| channel.index)
            .collect()
    }

    #[test]
    fn instruments_names_give_the_phases_in_any_column_order() {
        for header in [
            "Ia,Ib,Ic,Va,Vb,Vc",
            "I_A,I_B,I_C,V_A,V_B,V_C",
            "i(a),i(b),i(c),v(a),v(b),v(c)",
            "i(va),i(vb),i(vc),v(a),v(b),v(c)",
            "IL1,IL2,IL3,UL1-N,UL2-N,UL3-N,IN",
            "A1,A2,A3,V1,V2,V3,U12,U23,U31,AN",
            "L1 [A],L2 [A],L3 [A],L1 [V],L2 [V],L3 [V]",
            "Current A (A),Current B (A),Current C (A),Voltage AN,Voltage BN,Voltage CN",
            "Phase A Current,Phase B Current,Phase C Current,Van,Vbn,Vcn",
            "Strom R,Strom S,Strom T,Spannung R,Spannung S,Spannung T",
            "I_U,I_V,I_W,U_U,U_V,U_W",
            "IR,IY,IB,VR,VY,VB",
            "CH4 Ia,CH5 Ib,CH6 Ic,CH1 Va,CH2 Vb,CH3 Vc",
            "i_load_a,i_load_b,i_load_c,v_mains_a,v_mains_b,v_mains_c,i_filter_a,i_filter_b,i_filter_c",
            "I1,I2,I3,U1,U2,U3,I4,I1 rms,I2 rms,I3 rms",
        ] {
            let selection = choose(header).unwrap();
            assert_eq!(indices(&selection), [0, 1, 2, 3, 4, 5], "{header}");
            assert!(
                selection.channels().all(|(_, factor)| *factor == 1.0),
                "{header}"
            );
            assert!(!selection.voltages.unwrap().line_to_line, "{header}");

            let reversed: Vec<_> = header.rsplit(',').collect();
            let expected: Vec<_> = (1..=6).map(|k| reversed.len() - k).collect();
            assert_eq!(
                indices(&choose(&reversed.join(",")).unwrap()),
                expected,
                "{header}"
            );
        }
    }

    #[test]
    fn line_voltages_and_prefixes_are_read_from_the_names() {
        let selection = choose("Ia [kA],Ib [A],Ic [mA],Uab_kV,Ubc_kV,Uac_kV").unwrap();
        let factors: Vec<_> = selection.channels().map(|(_, factor)| *factor).collect();
        assert_eq!(factors, [1e3, 1.0, 1e-3, 1e3, 1e3, -1e3]);
        assert!(selection.voltages.unwrap().line_to_line);
    }

    #[test]
    fn what_is_open_is_refused() {
        use OptionFault::*;
        let fault = |header| choose(header).unwrap_err();
        assert!(matches!(fault("CH1,CH2,CH3"), NoCurrents { .. }));
        assert!(
            matches!(fault("Ia,Ic,Va,Vb,Vc"), TwoChannels { found, .. } if found[1].name == "Ic")
        );
        assert!(
            matches!(fault("Ia1,Ib1,Ic1,Ia2,Ib2,Ic2"), SeveralSets { sets, .. } if sets[1][1].name == "Ib2")
        );
        assert!(matches!(
            fault("Ia (pu),Ib (pu),Ic (pu)"),
            ForeignUnit { .. }
        ));
    }
}
