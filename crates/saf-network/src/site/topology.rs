//! Which buses are fed from where, which are earthed, and how their voltages lie at no load.

use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

pub use super::key::MOST_BUSES;
use super::link::Link;

pub const MOST_LINKS: usize = 60;

/// One bit for each bus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Buses(u64);

impl Buses {
    pub const ALL: Self = Self(u64::MAX);

    pub fn has(self, bus: usize) -> bool {
        self.0 >> bus & 1 == 1
    }

    pub fn with(self, bus: usize) -> Self {
        Self(self.0 | 1 << bus)
    }

    pub fn and(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    /// With those that are one link away.
    fn widened(self, links: impl Iterator<Item = Link>) -> Self {
        let touching = links.filter(|it| it.buses.iter().any(|&bus| self.has(bus)));
        self.and(touching.flat_map(|it| it.buses).collect())
    }

    /// With all that the links lead to.
    pub fn spread(self, links: impl Iterator<Item = Link> + Clone) -> Self {
        match self.widened(links.clone()) {
            wider if wider == self => self,
            wider => wider.spread(links),
        }
    }
}

impl FromIterator<usize> for Buses {
    fn from_iter<I: IntoIterator<Item = usize>>(buses: I) -> Self {
        buses.into_iter().fold(Self::default(), Self::with)
    }
}

/// How the buses are fed, with the breakers as they are told to be.
#[derive(Clone, Copy, Debug)]
pub struct Supply {
    pub on_mains: Buses,
    /// Those, and the ones that only generators feed.
    pub live: Buses,
    /// In links, from the mains or else from the nearest generator.
    distances: [u8; MOST_BUSES],
}

impl Supply {
    /// The mains are on bus 0. `generators` are those that are connected.
    pub fn new(
        has_mains: bool,
        generators: Buses,
        links: impl Iterator<Item = Link> + Clone,
    ) -> Self {
        let closed = links.filter(|it| it.breaker.connected);
        let mains = Buses(has_mains.into());
        let on_mains = mains.spread(closed.clone());
        let mut distances = [0; MOST_BUSES];
        let mut live = Buses(mains.0 | generators.0 & !on_mains.0);
        loop {
            for (bus, distance) in distances.iter_mut().enumerate() {
                *distance += u8::from(!live.has(bus));
            }
            match live.widened(closed.clone()) {
                wider if wider == live => break,
                wider => live = wider,
            }
        }
        Self {
            on_mains,
            live,
            distances,
        }
    }

    /// Whether the link leads away from the supply at this end.
    pub fn is_outgoing(&self, link: &Link, end: usize) -> bool {
        let [own, other] = [end, 1 - end].map(|it| link.buses[it]);
        (self.distances[own], own) < (self.distances[other], other)
    }
}

/// The buses that have a neutral: that of the mains, of a generator or of a transformer's star.
pub fn earthed(generators: Buses, links: impl Iterator<Item = Link> + Clone) -> Buses {
    let has_paths = |link: &Link| link.weights(Sequence::Zero).map(|it| it != Complex::ZERO);
    let stars = links.clone().filter_map(|link| match has_paths(&link) {
        [true, false] => Some(link.buses[0]),
        [false, true] => Some(link.buses[1]),
        _ => None,
    });
    let points = generators.and(stars.chain([0]).collect());
    points.spread(links.filter(move |it| has_paths(it) == [true; 2]))
}

/// Each bus's positive sequence at no load, over that of the first bus that it is linked with.
/// An open link counts only where no closed one leads.
pub fn no_load_ratios(count: usize, links: impl Iterator<Item = Link> + Clone) -> Vec<Complex> {
    let mut ratios: Vec<Option<Complex>> = vec![None; count];
    while let Some(first) = ratios.iter().position(Option::is_none) {
        let closed = links.clone().filter(|it| it.breaker.connected);
        let next = closed.chain(links.clone()).find_map(|link| {
            let ratio = link.weights(Sequence::Positive)[0];
            match link.buses.map(|bus| ratios[bus]) {
                [Some(from), None] => Some((link.buses[1], from * ratio)),
                [None, Some(to)] => Some((link.buses[0], to / ratio)),
                _ => None,
            }
        });
        let (bus, ratio) = next.unwrap_or((first, Complex::ONE));
        ratios[bus] = Some(ratio);
    }
    ratios.into_iter().flatten().collect()
}
