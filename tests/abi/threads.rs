//! Instances share nothing.

use std::thread;

use crate::FMUS;
use crate::integrator::set_where_present;
use crate::signals::{Trace, WARM_UP, run, start};
use crate::support::Instance;

const THREADS: usize = 8;
const TURNS: usize = 35;

/// Each variant has other parameters, so that one which leaked into another would show.
fn variant(name: &str, index: usize) -> Instance {
    let factor = 1.0 + 0.01 * index as f64;
    let mut instance = Instance::new(name);
    let parameters = [
        ("capacitance", 4.4e-3 * factor),
        ("inductance", 3.3e-3 * factor),
        ("scale", factor),
        ("dc_resistance", 33.0 * factor),
    ];
    set_where_present(&mut instance, &parameters);
    start(&mut instance);
    instance
}

/// Runs the instances by turns, and returns each one's last turn.
fn run_by_turns(mut instances: Vec<Instance>) -> Vec<Trace> {
    let mut turn = |_| {
        instances
            .iter_mut()
            .map(|it| run(it, WARM_UP / TURNS))
            .collect()
    };
    (0..TURNS).fold(Vec::new(), |_, index| turn(index))
}

#[test]
fn sixty_four_instances_on_eight_threads_equal_one_alone() {
    for name in FMUS {
        let alone = |index| run_by_turns(vec![variant(name, index)]).remove(0);
        let expected: Vec<_> = (0..64 / THREADS).map(alone).collect();
        assert!(expected[0] != expected[1], "{name}");
        thread::scope(|scope| {
            for _ in 0..THREADS {
                scope.spawn(|| {
                    let instances = (0..64 / THREADS).map(|index| variant(name, index));
                    assert!(run_by_turns(instances.collect()) == expected, "{name}");
                });
            }
        });
    }
}
