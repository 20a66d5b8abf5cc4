//! From the parameters of `Site` to its circuit.

use saf_network::components::{Filter, Incomer};
use saf_network::network::{Bus, Mesh, Network, Node};
use saf_network::plant::Hardware;
use saf_network::site::topology::Buses;
use saf_network::site::{Circuit, Element, Equivalent, Link, element_text, link_text};
use saf_network::source::Waveform;
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Phases;
use saf_signal::spectrum_text;

use super::variables::*;
use crate::fmi::{Refusal, Values};
use crate::models::parameters::*;
use crate::models::power_stage::grid;
use crate::models::{power_stage, settings};

const NO_GENERATOR: &str = "mains_connected: nothing else feeds the site; add a generator to elements, or set v_mains to 0 for an outage";

/// `further` are the parameters of the filters on other buses.
pub fn network(values: &Values, further: &[Values]) -> Result<Network, Refusal> {
    let (elements, links) = (elements(values)?, links(values)?);
    let all = std::iter::repeat_n(values, values.get(&UNITS) as usize).chain(further);
    let filters = all.clone().map(filter).collect::<Result<_, _>>()?;
    let filter_buses = Vec::from_iter(all.map(|it| it.get(&FILTER_BUS) as usize - 1));
    let count = count_buses(elements.clone(), links.clone(), &filter_buses)?;
    let (frequency, has_mains) = (values.get(&MAINS_FREQUENCY), values.is_on(&MAINS_CONNECTED));
    let equivalent = Equivalent::read(values.text(&GRID_EQUIVALENT));
    let equivalent = equivalent.map_err(|cause| format!("{}: {cause}", GRID_EQUIVALENT.name))?;
    let mut network =
        if count == 1 && equivalent.is_zero() && !elements.clone().any(|it| it.follows_its_bus()) {
            let mut bus = Bus::default();
            elements.for_each(|it| bus.add(it));
            has_mains.then_some(()).ok_or(NO_GENERATOR)?;
            Network::new(grid(values), frequency, filters, bus)
        } else {
            let mut nodes = vec![Node::default(); count];
            for (element, place) in with_places(elements) {
                nodes[element.bus].add(element, || waveform(values, place));
            }
            let mesh = Mesh::new(
                (Incomer::new(grid(values), &equivalent), has_mains),
                frequency,
                nodes,
                links,
                filter_buses,
            );
            Network::of_mesh(mesh, frequency, filters, further.len())
        };
    network.allow_rounding();
    network.senses_source = values.is_on(&SPECTRUM_SENSED);
    Ok(network)
}

/// Gives the elements and links their new values, without allocating. `voltage` is a lone bus's.
pub fn retune(network: &mut Network, voltage: Phases, values: &Values) -> Result<(), Refusal> {
    let (elements, mut links) = (elements(values)?, links(values)?);
    let has_mains = values.is_on(&MAINS_CONNECTED);
    let count = network.mesh.as_ref().map_or(1, |it| it.nodes.len());
    let mut have_places = elements.clone().all(|it| it.bus < count);
    let are_same_links = match &mut network.mesh {
        None if !has_mains => return Err(NO_GENERATOR.into()),
        None => {
            have_places &= network.main.retune(elements, voltage);
            links.next().is_none()
        }
        Some(mesh) => {
            for (bus, node) in mesh.nodes.iter_mut().enumerate() {
                let own = with_places(elements.clone()).filter(|it| it.0.bus == bus);
                have_places &= node.retune(own, |place| waveform(values, place));
            }
            mesh.retune(links, has_mains)
        }
    };
    network.is_unsettled = true;
    match (have_places, are_same_links) {
        (false, _) => Err("elements: the list's kinds and order are fixed once time has advanced; list every element from the start, with connected=0 until it is needed".into()),
        (_, false) => Err("branches: their buses, vector groups and order are fixed once time has advanced; list every branch from the start, with connected=0 until it is needed".into()),
        _ => Ok(()),
    }
}

pub fn has_stiff_capacitor(values: &Values) -> Result<bool, Refusal> {
    let is_stiff = |it: Element| it.bus == 0 && it.has_stiff_capacitor();
    Ok(
        grid(values).inductance == 0.0
            && !has_equivalent(values)
            && elements(values)?.any(is_stiff),
    )
}

fn has_equivalent(values: &Values) -> bool {
    !values.text(&GRID_EQUIVALENT).trim().is_empty()
}

/// Each bank's bus, and its place among the stars there.
pub fn bank_places(values: &Values) -> Result<Vec<[usize; 2]>, Refusal> {
    let stars = Vec::from_iter(elements(values)?.filter(|it| it.star().is_some()));
    let banks = stars.iter().enumerate().filter(|it| it.1.bank().is_some());
    let before = |place: usize, bus| stars[..place].iter().filter(|it| it.bus == bus).count();
    Ok(banks
        .map(|(place, it)| [it.bus, before(place, it.bus)])
        .collect())
}

fn elements(values: &Values) -> Result<impl Iterator<Item = Element> + Clone, Refusal> {
    let elements = element_text::read(values.text(&ELEMENTS));
    let elements = elements.map_err(|cause| format!("elements: {cause}"))?;
    let sources = elements.clone().filter(is_source).count();
    let spectra = values
        .text(&SPECTRA)
        .split('|')
        .filter(|it| !it.trim().is_empty());
    if spectra.clone().count() != sources {
        return Err(format!(
            "spectra: give one for each harmonic_load in elements, which has {sources}, and join them by |"
        ));
    }
    for (number, spectrum) in (1..).zip(spectra) {
        let tones = spectrum_text::read(spectrum).map(drop);
        tones.map_err(|cause| format!("spectra: in number {number}, {cause}"))?;
    }
    let is_bare = |bank: Impedance| bank.resistance + bank.inductance == 0.0;
    let bare = (elements.clone()).position(|it| it.bus == 0 && it.bank().is_some_and(is_bare));
    match bare.map(|place| place + 1) {
        Some(number) if grid(values).is_zero() && !has_equivalent(values) => Err(format!(
            "elements: nothing lies between the source and the bank in entry {number}; set grid_inductance, or give the bank a resistance or an inductance"
        )),
        _ => Ok(elements),
    }
}

fn links(values: &Values) -> Result<impl Iterator<Item = Link> + Clone, Refusal> {
    link_text::read(values.text(&BRANCHES)).map_err(|cause| format!("branches: {cause}"))
}

fn count_buses(
    elements: impl Iterator<Item = Element> + Clone,
    links: impl Iterator<Item = Link> + Clone,
    filter_buses: &[usize],
) -> Result<usize, Refusal> {
    let ends = links.clone().flat_map(|it| it.buses);
    let named = elements.map(|it| it.bus).chain(ends);
    let count = 1 + named.chain(filter_buses.iter().copied()).max().unwrap_or(0);
    let linked = Buses::from_iter([0]).spread(links);
    match (0..count).find(|&bus| !linked.has(bus)) {
        None => Ok(count),
        Some(bus) => Err(format!(
            "branches: none joins bus {} to bus 1; add one, and number the buses without gaps",
            bus + 1
        )),
    }
}

fn is_source(element: &Element) -> bool {
    matches!(element.circuit, Circuit::Source(_))
}

/// Each with the number of sources before it.
fn with_places(
    elements: impl Iterator<Item = Element> + Clone,
) -> impl Iterator<Item = (Element, usize)> + Clone {
    elements.scan(0, |count, it| {
        *count += usize::from(is_source(&it));
        Some((it, *count - usize::from(is_source(&it))))
    })
}

fn waveform(values: &Values, place: usize) -> Waveform {
    let mut spectra = values
        .text(&SPECTRA)
        .split('|')
        .filter(|it| !it.trim().is_empty());
    let tones = spectrum_text::read(spectra.nth(place).unwrap_or_default());
    Waveform::new(tones.into_iter().flatten(), [1.0; 3])
}

fn filter(values: &Values) -> Result<Filter, Refusal> {
    let hardware = Hardware {
        resistance: power_stage::series_resistance(values, false),
        ..settings::hardware(values)
    };
    let (connected, details) = (values.is_on(&FILTER_CONNECTED), settings::details(values)?);
    Ok(Filter::new(
        &hardware,
        connected,
        &details,
        values.get(&V_DC_START),
    ))
}
