//! A site's one-line diagram with its results, as SVG.

mod drawing;
mod feeder;
mod plan;

use saf_network::site::{Branch, Nameplate};
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;

use super::network;
use crate::scenario::Scenario;
use crate::scenario::quantity::brief;
use crate::scenario::site::Site;
use crate::study::simulation::Results;
use drawing::{BLUE, BOLD, breaker, clipped, path, sensor, short, text};
use plan::Plan;

const FIRST_LANE: usize = 36;
const LANE_PITCH: usize = 40;
/// To the right of the lanes.
const BUS_WIDTH: usize = 840;
const FEEDERS_PER_ROW: usize = 6;
/// Of a symbol that stands in a line, and of that with its breaker.
const SYMBOL_HEIGHT: usize = 52;
const BRANCH_HEIGHT: usize = SYMBOL_HEIGHT + 28;

/// It is drawn from the top down.
struct Diagram<'d> {
    scenario: &'d Scenario<'d>,
    site: &'d Site,
    tables: Vec<network::Table>,
    has_filters: bool,
    plan: Plan,
    body: String,
    /// How far it has come, and where each row's bus lies.
    y: usize,
    bus_levels: Vec<usize>,
}

/// As the site stands at the end of the run. With no results, it has no filter either.
pub fn svg(scenario: &Scenario, results: Option<&Results>) -> String {
    let site = &scenario.final_site;
    let mut diagram = Diagram {
        scenario,
        site,
        tables: results.map_or(Vec::new(), network::tables),
        has_filters: results.is_some(),
        plan: Plan::new(&site.layout),
        body: String::new(),
        y: 4,
        bus_levels: Vec::new(),
    };
    let rows = 0..diagram.plan.rows.len();
    diagram.draw_supply();
    rows.clone().for_each(|row| diagram.draw_row(row));
    let lanes = rows
        .map(|row| diagram.plan.lanes_at(row))
        .max()
        .unwrap_or(1);
    let (width, height, body) = (lane_x(lanes) + BUS_WIDTH - 16, diagram.y, diagram.body);
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" class="one-line" role="img" aria-label="One-line diagram" width="{width}" height="{height}" viewBox="0 0 {width} {height}" fill="none" stroke="#282e36" stroke-width="1.5" font-size="14">{body}</svg>"##
    ) + "\n"
}

fn lane_x(lane: usize) -> usize {
    FIRST_LANE + lane * LANE_PITCH
}

fn transformer_caption(nameplate: &Nameplate) -> Option<String> {
    let (rating, percent) = (
        nameplate.get("rating")?,
        nameplate.get("impedance_percent")?,
    );
    Some(format!("{}, {} %", short(rating, "VA"), brief(percent)))
}

impl Diagram<'_> {
    /// The figures in a row of the table with this title, each after its heading.
    fn figures(&self, title: &str, place: usize, columns: &[usize]) -> String {
        let table = self.tables.iter().find(|it| it[0][0] == title);
        let Some((headings, row)) = table.and_then(|it| Some((&it[0], it.get(1 + place)?))) else {
            return String::new();
        };
        let filled = columns.iter().filter(|&&it| !row[it].is_empty());
        Vec::from_iter(filled.map(|&it| format!("{}: {}", headings[it], row[it]))).join(";  ")
    }

    /// A symbol in the line at `x`, with its title, caption and figures from `left` on.
    fn draw_in_line(&mut self, [x, left]: [usize; 2], symbol: &str, lines: [&str; 3]) {
        self.body += &path(x, self.y, symbol);
        for ((words, style), below) in lines.into_iter().zip([BOLD, "", BLUE]).zip([13, 30, 47]) {
            self.body
                .extend((!words.is_empty()).then(|| text(left, self.y + below, style, words)));
        }
        self.y += SYMBOL_HEIGHT;
    }

    fn draw_supply(&mut self) {
        let (site, layout) = (self.site, &self.site.layout);
        let place = [FIRST_LANE, FIRST_LANE + 30];
        let mains = format!(
            "{}, {}",
            short(layout.buses[0].voltage, "V"),
            short(site.nominal.frequency, "Hz")
        );
        self.draw_in_line(place, drawing::SOURCE, ["", &mains, ""]);
        let (symbol, title) = match transformer_caption(&site.transformer) {
            Some(caption) => (drawing::TRANSFORMER, format!("Transformer, {caption}")),
            None if !layout.equivalent.is_zero() => {
                (drawing::IMPEDANCE, "Grid, from its scan".to_owned())
            }
            None if layout.grid.is_zero() => (drawing::WIRE, "Stiff mains".to_owned()),
            None => (drawing::IMPEDANCE, "Grid".to_owned()),
        };
        let omega = site.nominal.omega();
        let s = Complex::I * omega;
        let grid =
            Impedance::inductive(layout.grid.at(s) + layout.equivalent.positive.at(s), omega);
        let impedance = layout.has_grid_impedance().then(|| {
            let (henries, ohms) = (short(grid.inductance, "H"), short(grid.resistance, "Ω"));
            let current = short(site.nominal_at(0).current_through(&grid), "A");
            format!("{henries}, {ohms}; short-circuit current {current}")
        });
        let figures = self.figures("Branch", layout.branches.len(), &[1, 3, 4]);
        self.draw_in_line(
            place,
            symbol,
            [&title, &impedance.unwrap_or_default(), &figures],
        );
        self.body += &path(
            FIRST_LANE,
            self.y,
            &format!("{}v16", breaker(!layout.are_mains_open)),
        );
        self.y += BRANCH_HEIGHT - SYMBOL_HEIGHT;
    }

    /// The branches that come down to a row's bus, and then that bus.
    fn draw_row(&mut self, row: usize) {
        let (layout, bus) = (&self.site.layout, self.plan.rows[row]);
        let left = lane_x(self.plan.lanes_at(row)) - 10;
        let routes = self.plan.routes.clone().into_iter().enumerate();
        let arriving = Vec::from_iter(routes.clone().filter(|it| it.1.rows[1] == row));
        let level = self.y + BRANCH_HEIGHT * arriving.len() + 16;
        for &(place, route) in &arriving {
            let (x, top) = (lane_x(route.lane), self.bus_levels[route.rows[0]]);
            self.body += &format!(
                r#"<path d="M{x} {top}V{}M{x} {}V{level}"/>"#,
                self.y,
                self.y + BRANCH_HEIGHT
            );
            self.draw_branch(&layout.branches[place], place, [x, left]);
            let link = layout.branches[place].link;
            let end = link.end_at(self.plan.rows[route.rows[0]]).unwrap_or(0);
            let filters = &self.scenario.wiring.further_filters;
            let has_sensor = link.buses[end] == layout.filter_bus
                || filters.iter().any(|it| it.bus == link.buses[end]);
            self.body += &sensor(x, top + 38)
                .repeat((self.has_filters && has_sensor && link.is_sensed_at(end)).into());
        }
        self.bus_levels.push(level);
        let touching = routes
            .filter(|it| it.1.rows.contains(&row))
            .map(|it| it.1.lane);
        let lanes = Vec::from_iter(touching.chain((row == 0).then_some(0)));
        for &lane in &lanes {
            self.body += &format!(
                r##"<circle cx="{}" cy="{level}" r="4" fill="#282e36"/>"##,
                lane_x(lane)
            );
        }
        if layout.bus_count() > 1 {
            let busbar = &layout.buses[bus];
            let pcc = if bus == layout.judged_bus() {
                ", coupling point"
            } else {
                ""
            };
            let title = format!(
                "{}, {}{pcc}",
                clipped(&busbar.name),
                short(busbar.voltage, "V")
            );
            self.body += &text(left + 20, level - 9, BOLD, &title);
            let figures = self.figures("Bus", bus, &[1, 2]);
            self.body += &text(
                left + BUS_WIDTH - 40,
                level - 9,
                &format!(r#"{BLUE} text-anchor="end""#),
                &figures,
            );
        }
        self.y = level;
        self.draw_feeders(bus, lane_x(lanes.into_iter().min().unwrap_or(0)) - 16, left);
    }

    fn draw_branch(&mut self, branch: &Branch, place: usize, at: [usize; 2]) {
        let (symbol, caption) = match (branch.link.group, transformer_caption(&branch.nameplate)) {
            (Some(group), Some(caption)) => (drawing::TRANSFORMER, format!("{caption}, {group}")),
            _ => (
                drawing::CABLE,
                short(branch.nameplate.get("length").unwrap_or(0.0), "m"),
            ),
        };
        let figures = self.figures("Branch", place, &[1, 3, 4]);
        self.draw_in_line(at, symbol, [&clipped(&branch.name), &caption, &figures]);
        self.body += &path(at[0], self.y, breaker(branch.link.breaker.connected));
        self.y += BRANCH_HEIGHT - SYMBOL_HEIGHT;
    }

    /// The bus's bar begins at `start`. Feeders that do not fit hang on further bars, joined at `left`.
    fn draw_feeders(&mut self, bus: usize, mut start: usize, left: usize) {
        let (feeders, top) = (feeder::on(bus, self.scenario, self.has_filters), self.y);
        let (pitch, end) = (
            (BUS_WIDTH - 40) / feeders.len().clamp(3, FEEDERS_PER_ROW),
            left + BUS_WIDTH - 40,
        );
        for count in 0..feeders.len().div_ceil(FEEDERS_PER_ROW).max(1) {
            let own = feeders
                .chunks(FEEDERS_PER_ROW)
                .nth(count)
                .unwrap_or_default();
            self.body += &format!(
                r#"<path stroke-width="4" d="M{left} {top}V{0}M{start} {0}H{end}"/>"#,
                self.y
            );
            for (place, feeder) in own.iter().enumerate() {
                self.body += &feeder.draw(left + pitch * place + pitch / 2 + 6, self.y);
            }
            self.y += 16 + own.iter().map(feeder::Feeder::height).max().unwrap_or(40);
            start = left;
        }
    }
}
