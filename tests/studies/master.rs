//! The master, on a larger system than any scenario has.

use fmi_host::importer::master::{Master, Reading};
use fmi_host::importer::system::{Component, Connection, Event, Port, Setting, System, Value};

use crate::catalog;

#[test]
fn a_hundred_sources_each_feed_their_own_rectifier() {
    let catalog = catalog();
    let [mains, load] = ["Mains", "RectifierLoad"].map(|name| catalog.get(name).unwrap());
    let port = |component: usize, name: &str| Port {
        component,
        variable: [mains, load][component % 2]
            .description
            .variable(name)
            .unwrap(),
    };
    let amplitude = |volts: f64| Setting {
        variable: port(0, "mains_amplitude").variable,
        value: Value::Real(volts),
    };
    let (mut system, mut probes) = (System::default(), Vec::new());
    for source in (0..200).step_by(2) {
        for (fmu, settings) in [
            (mains, vec![amplitude(100.0 + source as f64)]),
            (load, vec![]),
        ] {
            let name = format!("part{}", system.components.len());
            system.components.push(Component {
                name,
                fmu,
                settings,
            });
        }
        for name in ["v_mains_a", "v_mains_b", "v_mains_c"] {
            let (from, to) = (port(source, name), port(source + 1, name));
            system.connections.push(Connection { from, to });
        }
        probes.push(port(source + 1, "dc_voltage"));
    }
    let changes = vec![(198, amplitude(1000.0))];
    system.events.push(Event { point: 50, changes });

    let mut master = Master::new(&system, &probes, &probes[..1], 1e-5, 100).unwrap();
    while !master.is_finished() {
        master.advance(1000, Reading::All).unwrap();
    }
    assert_eq!(master.block().rows().len(), 51);
    let row = master.block().rows().last().unwrap();
    for (index, &column) in master.probe_columns().iter().enumerate() {
        let volts = if index == 99 {
            1000.0
        } else {
            100.0 + 2.0 * index as f64
        };
        // At 18°, the line voltage from a to c is 12° before its peak.
        let expected = 3_f64.sqrt() * volts * 12_f64.to_radians().cos();
        assert!((row[column] / expected - 1.0).abs() < 1e-3, "{index}");
    }
}
