//! The library and the functions that it exports.

use super::bench::Bench;
use super::fault::Result;
use crate::compliance::findings::Findings;
use crate::importer::{Description, Interface, Library};

// An importer may look up every one, even for a capability that the FMU lacks.
const COMMON: &str = "GetTypesPlatform GetVersion SetDebugLogging Instantiate FreeInstance \
    SetupExperiment EnterInitializationMode ExitInitializationMode Terminate Reset \
    GetReal GetInteger GetBoolean GetString SetReal SetInteger SetBoolean SetString \
    GetFMUstate SetFMUstate FreeFMUstate SerializedFMUstateSize SerializeFMUstate \
    DeSerializeFMUstate GetDirectionalDerivative";
const CO_SIMULATION: &str = "SetRealInputDerivatives GetRealOutputDerivatives DoStep CancelStep \
    GetStatus GetRealStatus GetIntegerStatus GetBooleanStatus GetStringStatus";
const MODEL_EXCHANGE: &str = "EnterEventMode NewDiscreteStates EnterContinuousTimeMode \
    CompletedIntegratorStep SetTime SetContinuousStates GetDerivatives GetEventIndicators \
    GetContinuousStates GetNominalsOfContinuousStates";

pub fn binary(bench: &Bench, findings: &mut Findings) -> Result {
    for interface in Description::read(&bench.fmu_folder)?.interfaces() {
        let fmu = bench.load(interface).inspect_err(|fault| {
            let fault = fault.to_string();
            if fault.contains("symbol: _Py") || fault.contains("symbol: Py") {
                findings
                    .note("it needs Python in the importer's process: put libpython in LD_PRELOAD");
            }
        })?;
        std::mem::forget(fmu);
    }
    Ok(())
}

pub fn symbols(bench: &Bench, findings: &mut Findings) -> Result {
    for interface in Description::read(&bench.fmu_folder)?.interfaces() {
        let fmu = bench.load(interface)?;
        let own = match interface {
            Interface::CoSimulation => CO_SIMULATION,
            Interface::ModelExchange => MODEL_EXCHANGE,
        };
        require(&fmu.library, [COMMON, own], findings);
        check_versions(bench, &fmu.library, findings);
        std::mem::forget(fmu);
    }
    Ok(())
}

fn check_versions(bench: &Bench, library: &Library, findings: &mut Findings) {
    bench.enter("fmi2GetVersion");
    if let Some(version) = library.version().filter(|version| version != "2.0") {
        findings.fail(format_args!(
            "fmi2GetVersion gives {version:?}, not \"2.0\""
        ));
    }
    bench.enter("fmi2GetTypesPlatform");
    if let Some(types) = library.types_platform().filter(|it| it != "default") {
        findings.fail(format_args!(
            "fmi2GetTypesPlatform gives {types:?}, not \"default\""
        ));
    }
}

fn require(library: &Library, lists: [&str; 2], findings: &mut Findings) {
    for name in lists.into_iter().flat_map(str::split_whitespace) {
        if !library.exports(&format!("fmi2{name}")) {
            findings.fail(format_args!("fmi2{name} is not exported"));
        }
    }
}
