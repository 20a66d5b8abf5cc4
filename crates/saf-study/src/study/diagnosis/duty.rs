//! The equipment and the buses that a steady state takes beyond their ratings.

use saf_signal::space_vector::peak;

use crate::scenario::Scenario;
use crate::scenario::metering::WindowResult;
use crate::study::warning::Warning;

/// Power capacitors are commonly built for this much of their rated current, in %.
const BANK_OVERLOAD: f64 = 130.0;
/// In %. Beyond it, motors and drives no longer behave as they are modelled.
const VOLTAGE_RANGE: std::ops::Range<f64> = 80.0..120.0;
/// A generator that misses its voltage by this share is at the end of its excitation, or unsettled.
const REGULATION: f64 = 0.01;

pub fn find(scenario: &Scenario, steady: &WindowResult, is_unstable: bool) -> Vec<Warning> {
    let site = &scenario.final_site;
    let banks = steady.banks().iter().zip(site.layout.banks());
    let overloaded = banks.filter(|(bank, _)| bank.percent > BANK_OVERLOAD);
    let mut warnings =
        Vec::from_iter(
            overloaded.map(|(bank, (_, impedance))| Warning::BankOverloaded {
                bank: bank.clone(),
                is_detuned: impedance.inductance > 0.0,
                is_unstable,
            }),
        );
    let overloaded = steady
        .branches()
        .iter()
        .filter(|it| it.thermal_loading_percent > Some(100.0));
    warnings.extend(overloaded.cloned().map(Warning::TransformerOverloaded));
    if !site.layout.is_network() {
        return warnings;
    }
    let (layout, on_mains) = (&site.layout, site.layout.supply().on_mains);
    for (bus, point) in steady.points().iter().enumerate().filter(|it| it.1.is_live) {
        let (name, percent) = (
            point.bus.name.clone(),
            100.0 * point.voltage_rms() / point.bus.voltage,
        );
        let generators = Vec::from_iter(
            layout
                .connected()
                .filter(|it| it.element.is_generator() && it.element.bus == bus),
        );
        let mut machines = generators.iter().filter_map(|it| it.element.machine());
        let is_held =
            machines.all(|it| (point.voltage_rms() / it.rated_voltage - 1.0).abs() <= REGULATION);
        if !is_held || !VOLTAGE_RANGE.contains(&percent) {
            warnings.push(Warning::VoltageOffNominal {
                bus: name.clone(),
                percent,
                is_held,
            });
        }
        let ratings = generators
            .iter()
            .map(|it| Some(it.nameplate.get("rating")? * it.nameplate.multiple()));
        let rating = ratings
            .sum::<Option<f64>>()
            .filter(|it| *it > 0.0 && !on_mains.has(bus));
        let percent =
            rating.map(|it| 100.0 * peak(point.current.rms) / site.nominal_at(bus).current(it));
        warnings.extend(
            percent
                .filter(|it| *it > 100.0)
                .map(|percent| Warning::GeneratorOverloaded { bus: name, percent }),
        );
    }
    if layout.judged_bus() != layout.pcc {
        let [pcc, bus] = [layout.pcc, layout.judged_bus()].map(|it| layout.buses[it].name.clone());
        warnings.push(Warning::JudgedElsewhere { pcc, bus });
    }
    warnings
}
