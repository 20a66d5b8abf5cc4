//! Where the buses and the branches of a one-line diagram go.
//!
//! The buses lie one below the other, each before those that it feeds. A branch runs down a lane on
//! their left, which it has to itself from its upper bus to its lower one.

use saf_network::site::Layout;

pub struct Plan {
    /// The buses from the top.
    pub rows: Vec<usize>,
    /// One for each branch.
    pub routes: Vec<Route>,
}

#[derive(Clone, Copy, Default)]
pub struct Route {
    /// Those of its upper and its lower bus.
    pub rows: [usize; 2],
    pub lane: usize,
}

impl Plan {
    pub fn new(layout: &Layout) -> Self {
        let mut rows = Vec::new();
        descend(layout, 0, &mut rows);
        let row = |bus: usize| rows.iter().position(|it| *it == bus).unwrap_or(0);
        let route = |[a, b]: [usize; 2]| Route {
            rows: [a.min(b), a.max(b)],
            lane: 0,
        };
        let mut routes = Vec::from_iter(layout.links().map(|it| route(it.buses.map(row))));
        // A long one lies further left, so that few cross.
        let mut order = Vec::from_iter(0..routes.len());
        order.sort_by_key(|&it| (routes[it].rows[0], std::cmp::Reverse(routes[it].rows[1])));
        for (count, &place) in order.iter().enumerate() {
            let earlier = order[..count].iter().map(|&it| routes[it]);
            let beside = Vec::from_iter(
                earlier
                    .filter(|it| it.rows[1] > routes[place].rows[0])
                    .map(|it| it.lane),
            );
            routes[place].lane = (0..).find(|lane| !beside.contains(lane)).unwrap_or(0);
        }
        Self { rows, routes }
    }

    /// How many lanes lie beside a row, or beside what is above it.
    pub fn lanes_at(&self, row: usize) -> usize {
        let beside = self
            .routes
            .iter()
            .filter(|it| (it.rows[0]..=it.rows[1]).contains(&row));
        beside.map(|it| it.lane + 1).max().unwrap_or(1)
    }
}

/// A bus is fed from its neighbour with the lowest number.
fn descend(layout: &Layout, bus: usize, rows: &mut Vec<usize>) {
    rows.push(bus);
    for next in bus + 1..layout.bus_count() {
        let neighbours = layout
            .links()
            .filter_map(|it| Some(it.buses[1 - it.end_at(next)?]));
        if neighbours.min() == Some(bus) {
            descend(layout, next, rows);
        }
    }
}
