//! Criterion benchmarks of the step path and of start-up: `cargo bench --bench step`.

mod rig;

use criterion::{Criterion, criterion_group, criterion_main};

use rig::{CASES, Rig};

fn set_step_get(criterion: &mut Criterion) {
    for case in CASES {
        let mut rig = Rig::settled(case, 1);
        let name = format!("step/{}", case.name);
        criterion.bench_function(&name, |bencher| bencher.iter(|| rig.step()));
    }
}

fn instantiate_and_initialise(criterion: &mut Criterion) {
    let filters = CASES.iter().filter(|case| case.model.ends_with("Filter"));
    for case in filters {
        let name = format!("start/{}", case.name);
        criterion.bench_function(&name, |bencher| bencher.iter(|| case.start()));
    }
}

criterion_group!(benches, set_step_get, instantiate_and_initialise);
criterion_main!(benches);
