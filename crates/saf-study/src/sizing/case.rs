//! The states of a site that one filter has to serve.

use saf_measure::rounding::significant;
use saf_network::site::Member;
use saf_signal::spectrum_text::{Harmonic, Sequence};
use serde::Serialize;

use super::site::Site;
use super::steady_state::Levels;
use super::target::{Reading, Target};

#[derive(Clone)]
pub struct Case {
    /// Such as "standby, 30 % load". It is empty for a site as it is described.
    pub name: String,
    pub site: Site,
    pub role: Role,
    /// So many places before it stands the case at full load that it comes from.
    pub after_base: usize,
    pub target: Target,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    FullLoad,
    LightLoad,
    /// The mains are at the edge of their tolerance. The filter must hold, but no limit has to.
    Allowance,
}

/// Each in %.
#[derive(Clone, Copy, PartialEq, Serialize)]
pub struct Allowances {
    /// Of each load.
    pub light_load: f64,
    /// The mains' negative sequence, and how far their voltage strays either way.
    pub unbalance: f64,
    pub voltage: f64,
}

impl Default for Allowances {
    fn default() -> Self {
        Self::USUAL
    }
}

impl Allowances {
    /// The last two are what EN 50160 allows a public supply.
    pub const USUAL: Self = Self {
        light_load: 30.0,
        unbalance: 2.0,
        voltage: 10.0,
    };
    pub const NONE: Self = Self {
        light_load: 100.0,
        unbalance: 0.0,
        voltage: 0.0,
    };
}

impl Case {
    pub fn new(name: String, site: Site, target: Target) -> Self {
        Self {
            name,
            site,
            role: Role::FullLoad,
            after_base: 0,
            target,
        }
    }

    pub fn is_nominal(&self) -> bool {
        self.role != Role::Allowance
    }

    pub fn readings(&self, levels: &Levels) -> Vec<Reading> {
        self.target.readings(&self.site, &levels.pcc)
    }

    pub fn title(&self) -> &str {
        match self.name.as_str() {
            "" => "full load",
            name => name,
        }
    }

    /// Itself first, then at light load and within the allowances, and then the other states of its
    /// banks' steps.
    pub fn with_others(&self, allowances: &Allowances) -> Vec<Self> {
        let mut cases = vec![self.clone()];
        cases.extend(self.at_light_load(allowances.light_load));
        for case in self.at_tolerances(allowances) {
            cases.push(Self {
                after_base: cases.len(),
                ..case
            });
        }
        for case in self.at_other_steps() {
            let light = case.at_light_load(allowances.light_load);
            cases.extend([case].into_iter().chain(light));
        }
        cases
    }

    fn derived(&self, words: &str, site: Site, role: Role) -> Self {
        let name = [self.name.as_str(), words]
            .into_iter()
            .filter(|it| !it.is_empty());
        Self {
            name: Vec::from_iter(name).join(", "),
            site,
            role,
            after_base: usize::from(role != Role::FullLoad),
            target: self.target.clone(),
        }
    }

    /// A fixed spectrum on stiff mains would only be smaller, and a log's statistic stands for all its loads.
    fn at_light_load(&self, percent: f64) -> Option<Self> {
        let layout = &self.site.layout;
        let differs = percent < 100.0
            && self.target.statistic.is_none()
            && !(layout.is_stiff() && layout.members.is_empty());
        differs.then(|| {
            let mut case = self.derived(
                &format!("{percent} % load"),
                self.site.lightened(percent / 100.0),
                Role::LightLoad,
            );
            // A small fundamental makes any harmonic a large THD, so that limit is for full load.
            case.target.thd_percent = None;
            case
        })
    }

    /// An unbalance either lowers one line voltage or raises one, and a drive answers those differently.
    fn at_tolerances(&self, allowances: &Allowances) -> Vec<Self> {
        let (site, layout) = (&self.site, &self.site.layout);
        let is_unbalance = |it: &Harmonic| (it.order, it.sequence) == (1, Sequence::Negative);
        let own = site.distortion.iter().find(|it| is_unbalance(it));
        let is_added = allowances.unbalance > own.map_or(0.0, |it| it.amplitude);
        let change = allowances.voltage;
        let mut corners = vec![(change, 0.0), (change, 180.0), (-change, 180.0)];
        corners.dedup_by_key(|(change, angle)| (*change, *angle * f64::from(is_added)));
        corners.retain(|_| {
            layout.supply().on_mains.has(layout.filter_bus) && (is_added || change > 0.0)
        });
        let case = |(change, phase_deg): (f64, f64)| {
            let (mut site, mut words) = (site.clone(), Vec::new());
            site.mains_scale = significant(1.0 + change / 100.0, 9);
            words.extend((change != 0.0).then(|| format!("{change:+} % voltage")));
            if is_added {
                let amplitude = allowances.unbalance;
                site.distortion.retain(|it| !is_unbalance(it));
                site.distortion.insert(
                    0,
                    Harmonic {
                        order: 1,
                        sequence: Sequence::Negative,
                        amplitude,
                        phase_deg,
                    },
                );
                words.push(format!("{amplitude} % unbalance at {phase_deg}°"));
            }
            self.derived(&words.join(", "), site, Role::Allowance)
        };
        corners.into_iter().map(case).collect()
    }

    /// The steps come on one after another, bank by bank, as a power factor relay switches them.
    fn at_other_steps(&self) -> Vec<Self> {
        let steps = |member: &Member| {
            let is_in_service =
                member.element.breaker.connected || member.nameplate.get("steps_on") == Some(0.0);
            member
                .nameplate
                .get("steps")
                .filter(|it| *it > 1.0 && is_in_service)
        };
        let members = &self.site.layout.members;
        let all = members.iter().filter_map(steps).sum::<f64>() as u32;
        let state = |count: u32| {
            let (mut site, mut left, mut is_other) = (self.site.clone(), f64::from(count), false);
            for member in &mut site.layout.members {
                let Some(steps) = steps(member) else { continue };
                let (before, on) = (
                    member.nameplate.get("steps_on").unwrap_or(steps),
                    left.min(steps),
                );
                member.element.scale(before.max(1.0) / on.max(1.0));
                member.element.breaker.connected = on > 0.0;
                (left, is_other) = (left - on, is_other || on != before);
            }
            is_other.then(|| self.derived(&format!("{count} of {all} steps"), site, Role::FullLoad))
        };
        (0..=all).filter_map(state).collect()
    }
}

/// Of the nominal cases with these `levels`, the place of the one that is nearest to a limit, and that figure.
pub fn tightest(cases: &[Case], levels: &[Levels]) -> Option<(usize, Reading)> {
    let nominal = cases
        .iter()
        .zip(levels)
        .enumerate()
        .filter(|it| it.1.0.is_nominal());
    let readings = nominal
        .filter_map(|(place, (case, it))| Some((place, Reading::tightest(case.readings(it))?)));
    readings.max_by(|a, b| a.1.used().total_cmp(&b.1.used()))
}
