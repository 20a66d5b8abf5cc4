//! FMUs on the bus of a nodal grid, and the sites and filters that `saf size` gives for them.

use std::array::from_fn;
use std::fs;

use toml::{Table, Value};

use crate::nodal_grid::{Grid, Impedance, Method, Phases};
use crate::signals::phasor;
use crate::support::{Instance, saf};

/// An initialised FMU on the bus: by its Norton ports if they are on, or else as a current source.
pub struct Device {
    pub instance: Instance,
    inputs: Vec<u32>,
    outputs: Vec<u32>,
    conductance: f64,
    current: Phases,
}

impl Device {
    pub fn new(mut instance: Instance) -> Self {
        instance.initialize();
        let (inputs, drawn): (&[_], _) = match instance.fmu.name.as_str() {
            "ShuntActiveFilter" => (&["v_mains_*", "i_load_*"], "i_filter_*"),
            "SafPlant" => (&["v_mains_*"], "i_filter_*"),
            "RectifierLoad" => (&["v_mains_*"], "i_load_*"),
            _ => (&["v_mains_*"], "i_mains_*"),
        };
        let conductance = instance.get("norton_conductance");
        let output = if conductance > 0.0 {
            "norton_current_*"
        } else {
            drawn
        };
        Self {
            inputs: instance.fmu.references(inputs),
            outputs: instance.fmu.references(&[output]),
            instance,
            conductance,
            current: [0.0; 3],
        }
    }

    /// With the Norton ports on.
    pub fn at_step(mut instance: Instance, step: f64) -> Self {
        instance.set("norton_step", step);
        Self::new(instance)
    }

    /// At the grid's last point.
    pub fn drawn(&self, grid: &Grid) -> Phases {
        match grid.time() {
            0.0 => [0.0; 3],
            _ => from_fn(|k| self.current[k] + self.conductance * grid.voltage[k]),
        }
    }

    fn step(&mut self, grid: &Grid, load: Phases) {
        let values = [grid.voltage, load];
        let values = &values.as_flattened()[..self.inputs.len()];
        self.instance.set_reals(&self.inputs, values);
        self.instance.time = grid.time();
        self.instance.step(grid.step);
        self.instance.get_reals(&self.outputs, &mut self.current);
    }
}

pub struct Bus {
    pub grid: Grid,
    /// The filters' sensors see these, and the grid's first `sensed_shunts`.
    pub loads: Vec<Device>,
    pub sensed_shunts: usize,
    pub filters: Vec<Device>,
}

impl Bus {
    pub fn with_load(grid: Grid, load: Device) -> Self {
        Self {
            grid,
            loads: vec![load],
            sensed_shunts: 0,
            filters: Vec::new(),
        }
    }

    pub fn sensed(&self) -> Phases {
        let shunts = self.grid.shunts[..self.sensed_shunts].iter();
        let loads = self.loads.iter().map(|it| it.drawn(&self.grid));
        (shunts.map(|it| it.current).chain(loads)).fold([0.0; 3], plus)
    }

    /// The recipe of docs/coupling.md.
    pub fn step(&mut self) {
        let (sensed, mut conductance, mut current) = (self.sensed(), 0.0, [0.0; 3]);
        for device in self.loads.iter_mut().chain(&mut self.filters) {
            device.step(&self.grid, sensed);
            (conductance, current) = (
                conductance + device.conductance,
                plus(current, device.current),
            );
        }
        self.grid.solve(conductance, current);
    }

    /// Runs to `end`, and records the mains' current over the last five periods.
    pub fn mains_current_by(&mut self, end: f64) -> Window {
        self.record_by(end, |bus| bus.grid.supply.current)
    }

    pub fn record_by(&mut self, end: f64, signal: impl Fn(&Self) -> Phases) -> Window {
        let (step, mut samples) = (self.grid.step, Vec::new());
        while self.grid.time() < end - 0.5 * step {
            self.step();
            if self.grid.time() > end - Window::SECONDS + 0.5 * step {
                samples.push(signal(self));
            }
        }
        let periods = Window::SECONDS * self.grid.frequency;
        Window { samples, periods }
    }

    pub fn log(&self) -> String {
        let devices = self.loads.iter().chain(&self.filters);
        devices.map(|it| it.instance.log()).collect()
    }
}

pub fn plus(a: Phases, b: Phases) -> Phases {
    from_fn(|k| a[k] + b[k])
}

/// Whole periods of a signal. Each figure is that of the worst phase.
pub struct Window {
    pub samples: Vec<Phases>,
    pub periods: f64,
}

impl Window {
    /// Five periods at 50 Hz, and six at 60 Hz.
    pub const SECONDS: f64 = 0.1;

    fn worst(&self, figure: impl Fn(&[f64]) -> f64) -> f64 {
        let phase = |k: usize| figure(&self.samples.iter().map(|it| it[k]).collect::<Vec<_>>());
        (0..3)
            .map(phase)
            .max_by(|a, b| a.abs().total_cmp(&b.abs()))
            .unwrap()
    }

    pub fn rms(&self) -> f64 {
        self.worst(|phase| mean_square(phase).sqrt())
    }

    /// The rms of the difference from `other`, in % of that one's.
    pub fn distance_from(&self, other: &Self) -> f64 {
        let pairs = self.samples.iter().zip(&other.samples);
        let samples = pairs.map(|(own, other)| from_fn(|k| own[k] - other[k]));
        let difference = Self {
            samples: samples.collect(),
            periods: self.periods,
        };
        100.0 * difference.rms() / other.rms()
    }

    /// All that is not fundamental, at any frequency, in % of the fundamental.
    pub fn total_distortion(&self) -> f64 {
        self.worst(|phase| {
            let fundamental = 0.5 * phasor(phase, self.periods).norm_sqr();
            100.0 * (mean_square(phase) / fundamental - 1.0).abs().sqrt()
        })
    }

    /// Of the orders 2 to 50, in %.
    pub fn thd(&self) -> f64 {
        self.worst(|phase| {
            let square = |order: u8| phasor(phase, f64::from(order) * self.periods).norm_sqr();
            100.0 * ((2..=50).map(square).sum::<f64>() / square(1)).sqrt()
        })
    }
}

fn mean_square(samples: &[f64]) -> f64 {
    samples.iter().map(|it| it * it).sum::<f64>() / samples.len() as f64
}

const KINDS: [&str; 4] = ["drive", "single_phase", "linear", "bank"];

/// The scenario that `saf size` writes, with the values of its elements.
pub struct SizedSite(Table);

impl SizedSite {
    /// The README's loads, on any voltage and grid. `more` is further lines of the site.
    pub fn plant(line_voltage: f64, ratio: f64, more: &str, flags: &[&str]) -> Self {
        // The ratio refers to the loads' 210 kW.
        let (amplitude, rating) = (line_voltage * (2.0_f64 / 3.0).sqrt(), 0.06 * 210e3 * ratio);
        let site = format!(
            "version = 1
            mains.mains_amplitude = {amplitude}
            transformer = {{ rating = {rating}, impedance_percent = 6 }}
            drive = [{{ power = '160 kW', reactor_percent = 3 }}]
            linear = [{{ power = '50 kW', power_factor = 0.9 }}]
            {more}"
        );
        Self::of(&site, flags)
    }

    /// Where a filter would do harm, the site gets the first remedy.
    pub fn of(site: &str, flags: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("site.toml"), site).unwrap();
        let run = |words: &str, flags: &[&str]| {
            let mut command = saf();
            command
                .args(words.split_whitespace())
                .args(flags)
                .arg("--json");
            serde_json::from_slice::<serde_json::Value>(
                &command.current_dir(&folder).output().unwrap().stdout,
            )
            .unwrap()
        };
        let sizing = run("size site.toml --no-verify", flags);
        if sizing["served"] == false {
            assert_eq!(sizing["limits"][0]["limit"], "harm", "{}", sizing["limits"]);
            run(
                &format!(
                    "size site.toml --no-verify {}",
                    sizing["remedies"][0]["flags"].as_str().unwrap()
                ),
                flags,
            );
        }
        let mut tables: Table = fs::read_to_string(folder.path().join("site-sized.toml"))
            .unwrap()
            .parse()
            .unwrap();

        // The scenario keeps the nameplates, and a run tells the values that they stand for.
        let site =
            &run("simulate site-sized.toml --set run.duration=0.25", &[])["scenarios"][0]["site"];
        let mut set = |table: &str, key: &str, value: &serde_json::Value| {
            tables[table]
                .as_table_mut()
                .unwrap()
                .insert(key.into(), value.as_f64().unwrap().into());
        };
        set("mains", "mains_frequency", &sizing["frequency_hz"]);
        for key in ["grid_inductance", "grid_resistance"] {
            set("hardware", key, &site[key]);
        }
        let elements = site["elements"].as_array().unwrap();
        for kind in KINDS {
            let own = elements.iter().filter(|it| it["table"] == kind).map(|it| {
                let values = it.as_object().unwrap().iter().map(|(key, value)| {
                    let switch = value.as_bool().map(|it| Value::from(u8::from(it)));
                    (
                        key.clone(),
                        switch.unwrap_or_else(|| Value::try_from(value).unwrap()),
                    )
                });
                Table::from_iter(values)
            });
            tables.insert(kind.into(), Vec::from_iter(own).into());
        }
        Self(tables)
    }

    pub fn number(&self, table: &str, key: &str) -> f64 {
        number(&self.0[table], key)
    }

    fn list(&self, name: &str) -> impl Iterator<Item = &Value> {
        self.0
            .get(name)
            .into_iter()
            .flat_map(|it| it.as_array().unwrap())
    }

    /// An FMU with those of the filter's values that it has, ideal sensors, and no grid inside.
    pub fn filter(&self, model: &str) -> Instance {
        let mut instance = Instance::new(model);
        for table in ["hardware", "control", "mains"] {
            give(&mut instance, &self.0[table]);
        }
        instance
    }

    pub fn drives(&self) -> impl Iterator<Item = Instance> {
        self.list("drive").map(|drive| {
            let mut instance = Instance::new("RectifierLoad");
            give(&mut instance, drive);
            instance
        })
    }

    pub fn supply(&self) -> Impedance {
        Impedance {
            resistance: self.number("hardware", "grid_resistance"),
            inductance: self.number("hardware", "grid_inductance"),
            capacitance: 0.0,
        }
    }

    /// The loads and banks, as `Site` takes them.
    pub fn elements(&self) -> String {
        let entry = |kind: &str, values: &Value| {
            let phase = values.get("phase").and_then(Value::as_str);
            let kind = phase.map_or(kind.to_owned(), |phase| format!("{kind}_{phase}"));
            let numbers = values
                .as_table()
                .unwrap()
                .iter()
                .filter(|it| !it.1.is_str());
            numbers.fold(kind, |text, (key, value)| format!("{text} {key}={value}"))
        };
        let of_kind = |kind| self.list(kind).map(move |it| entry(kind, it));
        let entries = KINDS.into_iter().flat_map(of_kind);
        entries.collect::<Vec<_>>().join("; ")
    }

    /// The FMU `Site`, with this share of the grid's impedance inside, and the rest of that.
    pub fn site(&self, inside: f64) -> (Instance, Impedance) {
        let (mut site, supply) = (self.filter("Site"), self.supply());
        site.set_text("elements", &self.elements());
        site.set("grid_inductance", inside * supply.inductance);
        site.set("grid_resistance", inside * supply.resistance);
        (site, supply.times(1.0 - inside))
    }

    /// The site in the nodal grid, with its drives on their Norton ports, and no filter yet.
    pub fn bus(&self, method: Method, step: f64) -> Bus {
        let impedance = |values: &Value| Impedance {
            resistance: number(values, "resistance"),
            inductance: number(values, "inductance"),
            capacitance: number(values, "capacitance"),
        };
        let shunts: Vec<_> = self
            .list("linear")
            .chain(self.list("bank"))
            .map(impedance)
            .collect();
        let amplitude = self.number("mains", "mains_amplitude");
        let mut grid = Grid::new(method, step, amplitude, self.supply(), &shunts);
        grid.frequency = self.number("mains", "mains_frequency");
        Bus {
            grid,
            loads: self.drives().map(|it| Device::at_step(it, step)).collect(),
            sensed_shunts: self.list("linear").count(),
            filters: Vec::new(),
        }
    }

    /// The same with the filter on its Norton ports.
    pub fn filtered_bus(&self, method: Method, step: f64, changes: &[(&str, f64)]) -> Bus {
        let (mut bus, mut filter) = (self.bus(method, step), self.filter("ShuntActiveFilter"));
        changes
            .iter()
            .for_each(|&(name, value)| filter.set(name, value));
        bus.filters.push(Device::at_step(filter, step));
        bus
    }
}

/// 0 if the table lacks it.
fn number(table: &Value, key: &str) -> f64 {
    table.get(key).map_or(0.0, |it| {
        it.as_float()
            .or(it.as_integer().map(|it| it as f64))
            .unwrap()
    })
}

fn give(instance: &mut Instance, table: &Value) {
    for (key, value) in table.as_table().unwrap() {
        match value {
            _ if key.starts_with("grid_") || instance.fmu.find(key).is_none() => {}
            Value::String(text) => instance.set_text(key, text),
            _ => instance.set(key, number(table, key)),
        }
    }
}
