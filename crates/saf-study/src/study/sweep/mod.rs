//! Many runs of one scenario, over grids and random draws of its values.

mod axis;
mod case;
mod error;
mod tally;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;
use toml::Value;

pub use axis::{Axis, AxisRequest};
pub use case::Case;
pub use error::SweepError;
pub use tally::{Dot, Tally};

use super::progress::{Progress, Uncounted};
use super::simulation::{Detail, Results, RunError, simulate};
use crate::scenario::scan::Scan;
use crate::scenario::wiring::{NOMINAL, TUNED_FOR};
use crate::scenario::{self, Catalog, Document, Override, Scenario, ScenarioError, built_in};
use error::MAX_CASES;

pub struct Request {
    /// A file, or the name of a built-in scenario.
    pub scenario: PathBuf,
    /// The `name` of one of its variants.
    pub variant: Option<String>,
    pub overrides: Vec<Override>,
    /// Each value of these is tried with each of the others.
    pub grid: Vec<AxisRequest>,
    pub random: Vec<AxisRequest>,
    /// At each point of the grid, if there are random axes.
    pub draws: usize,
    pub seed: u64,
}

/// A case depends only on its number and the seed, so on neither threads nor timing.
pub struct Sweep<'c> {
    document: Document,
    /// The scenario with no value changed.
    pub base: Scenario<'c>,
    /// Those of the grid, and then the random ones.
    pub axes: Vec<Axis>,
    grid_sizes: Vec<usize>,
    /// Those that the cases name, each fitted once.
    scans: Mutex<Vec<(PathBuf, Arc<Scan>)>>,
    /// At each point of the grid.
    draws: usize,
    pub seed: u64,
    pub count: usize,
}

impl<'c> Sweep<'c> {
    pub fn new(request: &Request, catalog: &'c Catalog) -> Result<Self, SweepError> {
        let document = built_in::open(&request.scenario)?;
        let mut variants = scenario::resolve(&document, &request.overrides, catalog)?;
        let own_name = |it: &Document| {
            it.name()
                .get(document.name().len() + 1..)
                .unwrap_or_default()
                .to_owned()
        };
        let names = Vec::from_iter(variants.iter().map(own_name).filter(|it| !it.is_empty()));
        if let Some(name) = &request.variant {
            variants.retain(|it| own_name(it).to_lowercase() == name.to_lowercase());
        }
        if variants.len() != 1 {
            return Err(SweepError::WhichVariant { names });
        }
        let document = variants.remove(0);
        let base = Scenario::new(&document, catalog)?;
        let grid = request
            .grid
            .iter()
            .map(|axis| Axis::grid(axis, &document, &base));
        let mut axes = grid.collect::<Result<Vec<_>, _>>()?;
        let grid_sizes: Vec<_> = axes.iter().map(|axis| axis.examples().len()).collect();
        for axis in &request.random {
            axes.push(Axis::random(axis, &document, &base)?);
        }
        let draws = if request.random.is_empty() {
            1
        } else {
            request.draws
        };
        let count = grid_sizes
            .iter()
            .fold(draws, |count, size| count.saturating_mul(*size));
        if count > MAX_CASES {
            return Err(SweepError::TooManyCases);
        }
        let sweep = Self {
            document,
            base,
            axes,
            grid_sizes,
            scans: Mutex::default(),
            draws,
            seed: request.seed,
            count,
        };
        sweep.check_axes()?;
        Ok(sweep)
    }

    /// A value that is refused fails its own cases. Only if none is taken, the input is bad.
    fn check_axes(&self) -> Result<(), SweepError> {
        for (index, axis) in self.axes.iter().enumerate() {
            if self.axes[..index]
                .iter()
                .any(|earlier| earlier.key == axis.key)
            {
                return Err(SweepError::VariedTwice {
                    key: axis.key.clone(),
                });
            }
        }
        let examples: Vec<_> = self.axes.iter().map(Axis::examples).collect();
        let paired = (0..examples.iter().map(Vec::len).max().unwrap_or(1)).map(|index| {
            examples
                .iter()
                .map(|values| values[index % values.len()].clone())
                .collect()
        });
        // The examples stand in for the cases that are not tried, and need not be cases themselves.
        let trials = paired
            .take(if self.count > 100 { 100 } else { 0 })
            .chain((1..=self.count.min(100)).map(|number| self.values(number)));
        let mut refusal = None;
        for values in trials {
            match self.scenario(&values) {
                Ok(_) => return Ok(()),
                Err(cause) => refusal.get_or_insert(cause),
            };
        }
        refusal.map_or(Ok(()), |cause| Err(cause.into()))
    }

    /// The canonical paths of the record that the load is read from.
    pub fn record_files(&self) -> &[PathBuf] {
        &self.document.record_files
    }

    /// The varied keys that the controller is told of, because `[control]` does not fix them.
    pub fn followed_keys(&self) -> Vec<&str> {
        let is_followed = |key: &&str| {
            let (section, name) = key.split_once('.').unwrap_or_default();
            let own = format!("control.{name}");
            let is_fixed =
                self.document.get(&own).is_some() || self.axes.iter().any(|axis| axis.key == own);
            let is_told = section == "hardware" && TUNED_FOR.contains(&name)
                || section == "mains" && NOMINAL.contains(&name);
            is_told && !is_fixed
        };
        self.axes
            .iter()
            .map(|axis| axis.key.as_str())
            .filter(is_followed)
            .collect()
    }

    fn values(&self, number: usize) -> Vec<Value> {
        let mut point = (number - 1) / self.draws;
        let axes = self.axes.iter().enumerate().rev();
        let values = axes.map(|(index, axis)| match self.grid_sizes.get(index) {
            // The last axis of the grid changes fastest.
            Some(&size) => {
                let place = point % size;
                point /= size;
                axis.at((place as f64 + 0.5) / size as f64)
            }
            None => axis.at(uniform(self.seed, number as u64, index as u64)),
        });
        let mut values: Vec<_> = values.collect();
        values.reverse();
        values
    }

    /// A case as a scenario of its own.
    pub fn rerunnable(&self, case: &Case) -> Result<Document, ScenarioError> {
        let mut document = self.document(&case.values)?;
        let name = format!("{}-case-{}", self.base.name, case.number);
        document.set("name", name.into(), "the case's name")?;
        Ok(document)
    }

    fn document(&self, values: &[Value]) -> Result<Document, ScenarioError> {
        let mut document = self.document.clone();
        for (axis, value) in self.axes.iter().zip(values) {
            document.set(&axis.key, value.clone(), &axis.place)?;
        }
        document.read_scan(&mut self.scans.lock().unwrap_or_else(PoisonError::into_inner))?;
        Ok(document)
    }

    fn scenario(&self, values: &[Value]) -> Result<Scenario<'c>, ScenarioError> {
        let mut scenario = self.base.with(&self.document(values)?)?;
        if scenario.standards.are_binding() {
            super::demand::share(std::slice::from_mut(&mut scenario));
        }
        Ok(scenario)
    }

    /// Runs the cases on the current thread pool until it is stopped. `record` gets each finished
    /// case, in no fixed order, and ends the sweep if it fails.
    pub fn run<E: Send>(
        &self,
        progress: &dyn Progress,
        record: impl FnMut(&Case, &Tally) -> Result<(), E> + Send,
    ) -> Result<Tally, E> {
        progress.plan(self.count as u64);
        let shared = Mutex::new((record, Tally::new(self.count)));
        // Bridging hands the cases out in order, so that few finish before earlier ones.
        let numbers = (1..=self.count).take_while(|_| progress.go_on().is_continue());
        numbers.par_bridge().try_for_each(|number| {
            let case = self.run_case(number, progress);
            if !case.results.was_stopped() {
                let (record, tally) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
                record(&case, tally)?;
                tally.add(case);
                progress.advance(1);
            }
            Ok(())
        })?;
        Ok(shared
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
            .1)
    }

    fn run_case(&self, number: usize, progress: &dyn Progress) -> Case {
        let values = self.values(number);
        let results = match self.scenario(&values) {
            Ok(scenario) => simulate(&scenario, Detail::Verdict, &Uncounted(progress)),
            Err(refusal) => Results {
                error: Some(RunError::Scenario(refusal)),
                ..Results::default()
            },
        };
        Case {
            number,
            values,
            results,
        }
    }
}

/// A number from 0 up to 1, by SplitMix64 (Steele, Lea and Flood, 2014). It is written out here
/// because a seed must give the same cases in every release.
fn uniform(seed: u64, case: u64, axis: u64) -> f64 {
    let bits = [case, axis]
        .iter()
        .fold(split_mix(seed), |state, index| split_mix(state ^ index));
    (bits >> 11) as f64 / (1_u64 << 53) as f64
}

fn split_mix(state: u64) -> u64 {
    let z = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn draws_fill_the_square_of_two_axes_evenly() {
        assert_eq!(split_mix(0), 0xe220_a839_7b1d_cdaf);
        let mut counts = [[0_i32; 4]; 4];
        for case in 1..=16_000 {
            let [x, y] = [0, 1].map(|axis| (4.0 * uniform(1, case, axis)) as usize);
            counts[x][y] += 1;
        }
        // Four standard deviations.
        assert!(
            counts
                .as_flattened()
                .iter()
                .all(|count| (count - 1000).abs() < 123)
        );
    }
}
