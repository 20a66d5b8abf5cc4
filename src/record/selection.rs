//! Choosing the channels that hold the currents and the voltages.

use super::Notes;
use super::channels::{self, Channel, Set};
use super::options::{Options, factor_of};
use super::units::{Quantity, mentions};

/// Channels that are computed from a waveform, and are none themselves.
const DERIVED: [&str; 9] = [
    "rms", "thd*", "avg", "mean", "min", "max", "ang*", "mag*", "freq*",
];
const NEUTRAL: [&str; 9] = ["in", "n", "neutral", "i0", "3i0", "ig", "ie", "vn", "un"];

/// The chosen channels of one quantity.
#[derive(Clone, Debug)]
pub struct Group {
    /// Each channel, with the factor that gives amperes or volts.
    pub channels: Vec<(Channel, f64)>,
    /// The phase of each channel. Line voltages count as ab, bc and ca.
    pub phases: Vec<usize>,
    pub line_to_line: bool,
}

#[derive(Clone, Debug)]
pub struct Selection {
    pub currents: Group,
    pub voltages: Option<Group>,
}

/// What differs between choosing currents and choosing voltages.
struct Wanted<'a> {
    quantity: Quantity,
    noun: &'static str,
    symbol: &'static str,
    names: &'a [String],
    scale: &'a [f64],
}

impl Selection {
    pub fn of(channels: &[Channel], options: &Options, notes: &mut Notes) -> Result<Self, String> {
        let currents = Wanted {
            quantity: Quantity::Current,
            noun: "current",
            symbol: "A",
            names: &options.currents,
            scale: &options.current_scale,
        };
        let currents = currents
            .choose(channels, &[], false, notes)?
            .ok_or_else(|| {
                format!(
                    "found no current channels; name them with --currents, as in --currents 2,3,4. \
                 The file has {}",
                    channels::list(channels)
                )
            })?;
        let voltages = Wanted {
            quantity: Quantity::Voltage,
            noun: "voltage",
            symbol: "V",
            names: &options.voltages,
            scale: &options.voltage_scale,
        };
        let taken: Vec<_> = currents.channels.iter().map(|(c, _)| c.index).collect();
        let voltages = match voltages.names {
            [none] if none.eq_ignore_ascii_case("none") => None,
            _ => voltages.choose(channels, &taken, options.line_voltages, notes)?,
        };
        let selection = Self { currents, voltages };
        let unused: Vec<_> = (channels.iter())
            .filter(|c| c.is_named() && !selection.uses(c.index))
            .filter(|c| {
                matches!(
                    c.quantity(&c.without_label().0),
                    Some(Quantity::Current | Quantity::Voltage)
                )
            })
            .cloned()
            .collect();
        if !unused.is_empty() {
            notes.choose(format!("Not used: {}", channels::list(&unused)));
        }
        Ok(selection)
    }

    /// The currents, then the voltages.
    pub fn channels(&self) -> impl Iterator<Item = &(Channel, f64)> {
        let voltages = self.voltages.iter().flat_map(|group| &group.channels);
        self.currents.channels.iter().chain(voltages)
    }

    pub fn uses(&self, index: usize) -> bool {
        self.channels().any(|(channel, _)| channel.index == index)
    }
}

impl Wanted<'_> {
    fn choose(
        &self,
        channels: &[Channel],
        taken: &[usize],
        line_to_line: bool,
        notes: &mut Notes,
    ) -> Result<Option<Group>, String> {
        let mut sets = channels::sets(channels, |channel| channel.name.clone());
        let by_alias = channels::sets(channels, |channel| channel.alias.clone());
        let is_new = |new: &Set| !sets.iter().any(|set| set.members.contains(&new.members[0]));
        let by_alias: Vec<_> = by_alias.into_iter().filter(is_new).collect();
        sets.extend(by_alias);

        let members = match self.names {
            [] => self.detect(channels, &sets, taken)?,
            _ => self.named(channels, taken)?,
        };
        if members.is_empty() {
            return Ok(None);
        }
        let set = sets
            .iter()
            .find(|set| members.iter().all(|m| set.members.contains(m)));
        let line_sign = set
            .and_then(|set| set.line_sign)
            .filter(|_| self.quantity == Quantity::Voltage);
        let labelled: Option<Vec<_>> = (members.iter())
            .map(|&member| match set {
                Some(set) => set.members.iter().position(|&m| m == member),
                None => channels[member].without_label().1,
            })
            .collect();
        let phases = labelled
            .filter(|phases| phases.len() == 1 || phases.len() == 2 && phases[0] != phases[1])
            .unwrap_or_else(|| (0..members.len()).collect());

        let mut group = Group {
            channels: Vec::new(),
            phases,
            line_to_line: line_to_line || line_sign.is_some(),
        };
        let mut unit_stated = true;
        for (&member, &phase) in members.iter().zip(&group.phases) {
            let channel = &channels[member];
            let stem = set.map_or_else(|| channel.without_label().0, |set| set.stem.clone());
            let factor = self.unit_factor(channel, &stem)?;
            unit_stated &= factor.is_some();
            let is_third = set.is_some_and(|set| set.members[2] == member);
            let sign = line_sign.filter(|_| is_third).unwrap_or(1.0);
            let factor = sign * factor.unwrap_or(1.0) * factor_of(self.scale, phase);
            group.channels.push((channel.clone(), factor));
        }
        self.describe(&group, unit_stated, notes);
        Ok(Some(group))
    }

    fn named(&self, channels: &[Channel], taken: &[usize]) -> Result<Vec<usize>, String> {
        let flag = format!("--{}s", self.noun);
        if self.names.len() > 3 {
            return Err(format!(
                "{flag} takes at most three channels, one for each phase"
            ));
        }
        let mut members = Vec::new();
        for name in self.names {
            let channel = channels::find(channels, name, &flag)?;
            if members.contains(&channel.index) || taken.contains(&channel.index) {
                return Err(format!("{flag} names {channel}, which is already in use"));
            }
            members.push(channel.index);
        }
        Ok(members)
    }

    fn detect(
        &self,
        channels: &[Channel],
        sets: &[Set],
        taken: &[usize],
    ) -> Result<Vec<usize>, String> {
        let fits = |channel: &Channel, stem: &str| {
            channel.quantity(stem) == Some(self.quantity) && !taken.contains(&channel.index)
        };
        let mut sets: Vec<_> = sets
            .iter()
            .filter(|set| fits(&channels[set.members[0]], &set.stem))
            .filter(|set| !set.members.iter().any(|member| taken.contains(member)))
            .collect();
        let preferences: [&dyn Fn(&Set) -> bool; 4] = [
            &|set| !mentions(&set.stem, &DERIVED),
            &|set| set.line_sign.is_none(),
            &|set| set.stem.contains("load"),
            &|set| set.stem.contains("pcc"),
        ];
        for preferred in preferences {
            if sets.iter().any(|set| preferred(set)) {
                sets.retain(|set| preferred(set));
            }
        }
        let found: Vec<usize> = match sets[..] {
            [set] => return Ok(set.members.to_vec()),
            [] => (channels.iter())
                .filter(|c| fits(c, &c.without_label().0) && !mentions(&c.name, &DERIVED))
                .filter(|c| c.without_label().1.is_some() || !mentions(&c.name, &NEUTRAL))
                .map(|channel| channel.index)
                .collect(),
            _ => sets.iter().flat_map(|set| set.members).collect(),
        };
        let found_channels: Vec<_> = found.iter().map(|&i| channels[i].clone()).collect();
        let (noun, list) = (self.noun, channels::list(&found_channels));
        match found.len() {
            0 | 1 => Ok(found),
            2 => Err(format!(
                "found only two {noun}s, {list}. Name all three with --{noun}s, or these two, as \
                 in --{noun}s {},{}, if the three sum to zero",
                found[0] + 1,
                found[1] + 1
            )),
            _ => Err(format!(
                "cannot tell which of {list} are the {noun}s of phases a, b and c; name them \
                 with --{noun}s, as in --{noun}s {},{},{}",
                found[0] + 1,
                found[1] + 1,
                found[2] + 1
            )),
        }
    }

    /// The size of the channel's unit, or `None` if the file states none.
    fn unit_factor(&self, channel: &Channel, stem: &str) -> Result<Option<f64>, String> {
        let blank = ["", "-", "none"].contains(&channel.unit_text.to_lowercase().as_str());
        let scaled = !self.scale.is_empty();
        match channel.sure_unit(stem) {
            Some(unit) if unit.quantity == self.quantity => Ok(Some(unit.factor)),
            None if blank => Ok(None),
            _ if scaled => Ok(Some(1.0)),
            _ => Err(format!(
                "{channel} is not in {0}; give the {0} per unit of the file, such as a probe's \
                 ratio, with --{1}-scale",
                self.symbol, self.noun
            )),
        }
    }

    fn describe(&self, group: &Group, unit_stated: bool, notes: &mut Notes) {
        let entries: Vec<_> = (group.channels.iter())
            .map(|(channel, factor)| match *factor == 1.0 {
                true => channel.to_string(),
                false => format!("{channel} × {factor}"),
            })
            .collect();
        let (noun, symbol) = (self.noun, self.symbol);
        notes.choose(format!(
            "{}{}s: {}{}{}",
            noun[..1].to_uppercase(),
            &noun[1..],
            entries.join(", "),
            if group.line_to_line {
                ", line to line"
            } else {
                ""
            },
            match unit_stated || !self.scale.is_empty() {
                true => format!(", in {symbol}"),
                false => format!(", taken to be in {symbol} (else use --{noun}-scale)"),
            },
        ));
        match entries.len() {
            1 => notes.warn(format!(
                "The record has one {noun}. The other phases are taken to carry the same \
                 waveform, a third of a period apart."
            )),
            2 => notes.choose(format!("Third {noun}: minus the sum of the other two")),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn choose(header: &str) -> Result<Selection, String> {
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
    fn what_is_open_names_its_flag() {
        for (header, flag) in [
            ("CH1,CH2,CH3", "--currents"),
            ("Ia,Ic,Va,Vb,Vc", "--currents 1,2"),
            ("Ia1,Ib1,Ic1,Ia2,Ib2,Ic2", "--currents 1,2,3"),
            ("Ia (pu),Ib (pu),Ic (pu)", "--current-scale"),
        ] {
            assert!(choose(header).unwrap_err().contains(flag), "{header}");
        }
    }
}
