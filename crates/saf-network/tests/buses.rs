//! Networks of several buses, against closed forms and against equivalent networks of one bus.

use std::f64::consts::TAU;

use saf_network::components::Line;
use saf_network::network::{
    Bus, Network, Outskirts, Sources, Stages, StrayBus, Vector, each, radau,
};
use saf_network::site::element_text;
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;

const OMEGA: f64 = TAU * 50.0;
const GRID: Impedance = Impedance {
    resistance: 0.02,
    inductance: 100e-6,
    capacitance: 0.0,
};

/// 326.6 V peak at this order, in the positive sequence.
struct Tone(f64);

impl Sources for Tone {
    fn voltage(&self, times: Stages) -> Vector {
        each(|k| {
            let at = |time: f64| 326.6 * (self.0 * OMEGA * time - TAU * k as f64 / 3.0).cos();
            let [early, last] = times.parts().map(at);
            Stages::new(early, last)
        })
    }
}

/// The first of `buses` is the main one.
fn network(buses: &[&str], lines: &[Line]) -> Network {
    let mut buses = buses
        .iter()
        .map(|it| Bus::of(element_text::read(it).unwrap()));
    let mut network = Network::new(GRID, 50.0, Vec::new(), buses.next().unwrap());
    if !lines.is_empty() {
        network.outskirts = Some(Outskirts::new(buses.collect(), lines.to_vec()).unwrap());
    }
    network
}

/// The largest difference in a mains current over 0.1 s, and the largest current.
fn distance(mut one: Network, mut other: Network) -> (f64, f64) {
    let (mut distance, mut peak) = (0.0_f64, 0.0_f64);
    for step in 1..=10_000 {
        for network in [&mut one, &mut other] {
            network.advance(1e-5 * f64::from(step), &Tone(1.0), |_| {});
        }
        for (a, b) in one.mains_current.into_iter().zip(other.mains_current) {
            assert!(a.is_finite());
            (distance, peak) = (distance.max((a - b).abs()), peak.max(b.abs()));
        }
    }
    (distance, peak)
}

#[test]
fn a_drive_behind_two_lines_draws_what_it_does_behind_their_sum() {
    let drive = "drive dc_resistance=5 dc_capacitance=4e-3";
    let lines = [
        Line::new([0, 1], 0.01, 50e-6),
        Line::new([2, 1], 0.03, 150e-6),
    ];
    let far = format!("{drive} line_inductance=1e-4");
    let near = format!("linear resistance=9; {drive} line_inductance=3e-4 line_resistance=0.04");
    let chain = network(&["linear resistance=9", "", &far], &lines);
    let (distance, peak) = distance(chain, network(&[&near], &[]));
    assert!(
        peak > 100.0 && distance < 1e-6 * peak,
        "{distance} of {peak} A"
    );
}

/// Two lines in series beside a third make a ring, which the reduction has to fill in.
#[test]
fn unbalanced_loads_on_a_ring_draw_what_they_do_behind_its_equivalent() {
    let loads = "single_phase_b dc_resistance=20 dc_capacitance=1e-3 line_inductance=5e-4; \
        bank capacitance=1e-4 resistance=1";
    let ring = [[0, 2], [2, 1], [0, 1]].map(|ends| Line::new(ends, 0.03, 300e-6));
    let one_line = network(&["", loads], &[Line::new([0, 1], 0.02, 200e-6)]);
    for buses in [["", loads, ""], ["", "", loads]] {
        let (distance, peak) = distance(network(&buses, &ring), one_line.clone());
        assert!(
            peak > 100.0 && distance < 1e-6 * peak,
            "{distance} of {peak} A"
        );
    }
}

/// Each bus's voltage follows from the far end, by a divider at each line.
#[test]
fn a_ladder_of_sixty_buses_has_its_closed_form_at_the_seventh_order() {
    let (count, s) = (60, Complex::I * 7.0 * OMEGA);
    let loads = "linear resistance=40; bank capacitance=5e-6 resistance=2";
    let shunt = 1.0 / 40.0 + (2.0 + (s * 5e-6).inv()).inv();
    let (mut voltage, mut current) = (Complex::ONE, shunt);
    for _ in 1..count {
        voltage += (0.01 + s * 10e-6) * current;
        current += shunt * voltage;
    }
    let at_far_end = 326.6 / (voltage + GRID.at(s) * current);

    let lines = Vec::from_iter((1..count).map(|bus| Line::new([bus - 1, bus], 0.01, 10e-6)));
    let mut ladder = network(&vec![loads; count], &lines);
    for time in [0.04, 0.0407] {
        ladder.advance(time, &Tone(7.0), |_| {});
        let found = radau::last(ladder.outskirts.as_ref().unwrap().voltage(count - 1)[0]);
        let expected = (at_far_end * (s * time).exp()).re;
        assert!(
            (found - expected).abs() < 1e-5 * at_far_end.norm(),
            "{found}, not {expected} V"
        );
    }
}

#[test]
fn a_bus_that_nothing_feeds_is_refused_by_its_number() {
    let refusal = |ends: &[[usize; 2]]| {
        let lines = ends.iter().map(|&it| Line::new(it, 1.0, 0.0)).collect();
        Outskirts::new(vec![Bus::default(); 3], lines).err()
    };
    assert_eq!(refusal(&[[0, 3], [3, 1], [1, 2]]), None);
    assert_eq!(refusal(&[[0, 1], [2, 3]]), Some(StrayBus(2)));
    assert_eq!(refusal(&[[0, 4]]), Some(StrayBus(4)));
}
