//! The spectrum of a `[[harmonic_load]]`.

use saf_network::site::{Layout, Member};
use saf_signal::spectrum_text::{self, Sequence, Tone};

use crate::scenario::error::Result;
use crate::scenario::section::Section;

pub const KEY: &str = "spectrum";
/// Zero sequence below this share of the largest tone is left out without a word.
const NOISE: f64 = 0.01;

/// Takes the section's, if it has one. Beside a `power` it gives only the shape.
pub fn take(member: &mut Member, section: &Section) -> Result<()> {
    if let Some(text) = section.text(KEY)? {
        let tones = spectrum_text::parse(text);
        member.spectrum = tones.map_err(|cause| section.fault(KEY, format!("`{KEY}`: {cause}")))?;
    }
    if member.spectrum.is_empty() {
        let cause =
            "this load needs a `spectrum`, such as \"1 100 0; 5 20 180\", or a `record.file`";
        return Err(section.fault(KEY, cause));
    }
    if member.nameplate.get("power").is_none() {
        return Ok(());
    }
    let is_fundamental = |it: &&Tone| (it.order, it.sequence) == (1.0, Sequence::Positive);
    let fundamentals = member.spectrum.iter().filter(is_fundamental);
    let active = fundamentals.map(|it| it.phasors()[0].re).sum::<f64>();
    if active.abs() <= NOISE * largest(&member.spectrum) {
        let cause = "beside `power`, the spectrum needs a fundamental that carries power, as in \"1 100 0; 5 3 0\"";
        return Err(section.fault("power", cause));
    }
    for tone in &mut member.spectrum {
        tone.amplitude /= active.abs();
        tone.phase_deg += if active < 0.0 { 180.0 } else { 0.0 };
    }
    Ok(())
}

/// A bus with no neutral passes no zero sequence.
pub fn fit_to_buses(layout: &mut Layout, warnings: &mut Vec<String>) {
    let earthed = layout.earthed();
    for member in (layout.members.iter_mut()).filter(|it| !earthed.has(it.element.bus)) {
        let notable = NOISE * largest(&member.spectrum);
        let zeros = member
            .spectrum
            .iter_mut()
            .filter(|it| it.sequence == Sequence::Zero);
        if zeros
            .map(|it| std::mem::take(&mut it.amplitude))
            .sum::<f64>()
            > notable
        {
            warnings.push(format!(
                "the zero sequence in the spectrum of {:?} is left out, since the bus {:?} has no neutral",
                member.name, layout.buses[member.element.bus].name
            ));
        }
    }
}

fn largest(tones: &[Tone]) -> f64 {
    tones.iter().map(|it| it.amplitude).fold(0.0, f64::max)
}
