//! The FMUs, judged through their C ABI.

#[path = "../support/mod.rs"]
mod support;

#[test]
fn a_restored_source_continues() {
    let mut mains = support::Instance::new("Mains");
    mains.initialize();
    assert!((mains.get("v_mains_a") - 310.0).abs() < 1e-9);
    mains.step(0.005);
    let mut copy = support::Instance::new("Mains");
    copy.restore(&mains.save(), mains.time);
    copy.step(0.005);
    assert!((copy.phases("v_mains")[0] + 310.0).abs() < 1e-9);
    assert_eq!(copy.try_set("scale", -1.0), support::c_api::ERROR);
    assert!(copy.log().contains("scale cannot be -1"));
}
