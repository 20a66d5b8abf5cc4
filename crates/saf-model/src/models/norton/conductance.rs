//! The choice of G: no less than the circuit's own answer in any state of its switches, and little
//! more, since the excess acts on the harmonics as a capacitor of (G − Y) times the step.

use saf_signal::ramp::Segment;
use saf_signal::space_vector::Phases;

use crate::fmi::Log;

/// The share of an inductor's Y that G has in excess. With none, the trapezoidal rule would ring
/// for ever between that inductor and the grid's.
pub const DAMPING: f64 = 0.25;

/// A bridge with no inductance gets one whose L/h is this share of its load. More would round its
/// current, and less would make G a capacitor that resonates among the harmonics.
const STAND_IN_SHARE: f64 = 0.25;
/// In Ω. A lighter load is most likely one that idles for now.
const LIGHTEST_LOAD: f64 = 100.0;

/// `circuit` is at rest with all its switches closed. `advance` runs it along a voltage, and returns
/// the currents that it then draws.
pub fn conductance<Circuit: Clone>(
    step: f64,
    circuit: &Circuit,
    advance: impl Fn(&mut Circuit, &Segment) -> Phases,
) -> f64 {
    // 1 V arrives in one phase over a step, and stays for another.
    let answers = [0, 1, 2].map(|phase| {
        let (mut circuit, volt) = (circuit.clone(), [0, 1, 2].map(|k| f64::from(k == phase)));
        let rising = Segment::new([0.0, step], [[0.0; 3], volt]);
        let staying = Segment::new([step, 2.0 * step], [volt; 2]);
        [rising, staying].map(|voltage| advance(&mut circuit, &voltage))
    });
    let [risen, later] = [0, 1].map(|pass| largest_gain(answers.map(|it| it[pass])));
    // An inductor's current goes on from Y to 3·Y. A resistor's stays, and a capacitor's ends.
    risen + DAMPING * 0.5 * (later - risen).clamp(0.0, 2.0 * risen)
}

/// The largest eigenvalue of a symmetric matrix, by the power method.
fn largest_gain(rows: [Phases; 3]) -> f64 {
    let dot = |a: Phases, b: Phases| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    // It starts with some of each sequence and of each phase.
    let (mut direction, mut gain) = ([0.9, -0.4, 0.2], 0.0);
    for _ in 0..500 {
        let image = rows.map(|row| dot(row, direction));
        gain = dot(image, image).sqrt();
        direction = image.map(|it| it / gain.max(f64::MIN_POSITIVE));
    }
    gain
}

/// A bridge with no inductance before it has no finite Y. This one, in H, costs a share of about
/// ω·h of the result, as does the capacitor that its G stands for. The user is told to set `remedy`.
pub fn stand_in_inductance(step: f64, dc_resistance: f64, remedy: &str, log: &mut dyn Log) -> f64 {
    let inductance = STAND_IN_SHARE * dc_resistance.min(LIGHTEST_LOAD) * step;
    log.warn(format_args!(
        "The Norton ports need an inductance before a diode bridge, so {:.3} uH has been added in each line, and the results are approximate. Move a part of your grid's inductance into {remedy}.",
        inductance * 1e6
    ));
    inductance
}
