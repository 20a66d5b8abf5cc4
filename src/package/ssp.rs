//! SSP 1.0 packages: a scenario's FMUs with their wiring and step.

use std::io;

use quick_xml::escape::escape;
use saf_model::fmi::{Causality, Experiment, Kind, Setting, Value, Variable};

use super::archive::Archive;
use super::fmu::FmuFile;
use super::system::{Component, System, plain_text};

/// The size of a component and the pitch of a row of them, in the diagram's units.
const WIDTH: usize = 40;
const PITCH: usize = 80;

/// `fmus` are those of the system's components.
pub fn pack(system: &System, fmus: &[FmuFile]) -> io::Result<Vec<u8>> {
    let mut archive = Archive::new();
    archive.add("SystemStructure.ssd", structure(system))?;
    for FmuFile { name, bytes } in fmus {
        archive.add_archive(&format!("resources/{name}.fmu"), bytes)?;
    }
    archive.finish()
}

/// OMSimulator reads the step from the system's first annotation: version 3 from the attributes of
/// `SimulationInformation`, and version 2 from its child. libcosim reads the default experiment's.
fn structure(system: &System) -> String {
    let Experiment {
        stop_time,
        step_size: step,
    } = system.experiment;
    let (name, description) = (system.identifier(), escape(plain_text(&system.description)));
    let components: String = system
        .components
        .iter()
        .enumerate()
        .map(component)
        .collect();
    let connections: String = system.connections.iter().map(connection).collect();
    let version = env!("CARGO_PKG_VERSION");
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<ssd:SystemStructureDescription
    xmlns:ssc="http://ssp-standard.org/SSP1/SystemStructureCommon"
    xmlns:ssd="http://ssp-standard.org/SSP1/SystemStructureDescription"
    xmlns:ssv="http://ssp-standard.org/SSP1/SystemStructureParameterValues"
    xmlns:oms="https://raw.githubusercontent.com/OpenModelica/OMSimulator/master/schema/oms.xsd"
    xmlns:osp="http://opensimulationplatform.com/SSP/OSPAnnotations"
    name="{name}" version="1.0" generationTool="saf {version}">
  <ssd:System name="root" description="{description}">
    <ssd:Elements>
{components}    </ssd:Elements>
    <ssd:Connections>
{connections}    </ssd:Connections>
    <ssd:Annotations>
      <ssc:Annotation type="org.openmodelica">
        <oms:Annotations>
          <oms:SimulationInformation name="oms_ma_default" method="oms_ma" fixedStepSize="{step}">
            <oms:FixedStepMaster description="oms-ma" stepSize="{step}" absoluteTolerance="0.0001" relativeTolerance="0.0001"/>
          </oms:SimulationInformation>
        </oms:Annotations>
      </ssc:Annotation>
    </ssd:Annotations>
  </ssd:System>
  <ssd:DefaultExperiment startTime="0" stopTime="{stop_time}">
    <ssd:Annotations>
      <ssc:Annotation type="com.opensimulationplatform">
        <osp:Algorithm>
          <osp:FixedStepAlgorithm baseStepSize="{step}"/>
        </osp:Algorithm>
      </ssc:Annotation>
    </ssd:Annotations>
  </ssd:DefaultExperiment>
</ssd:SystemStructureDescription>
"#
    )
}

/// Without `implementation`, an importer may choose Model Exchange, which ignores the step.
fn component((place, component): (usize, &Component)) -> String {
    let Component { name, edition } = component;
    let model = edition.model.info.name;
    let variables: Vec<_> = edition.info.variables().collect();
    let (left, right) = (place * PITCH, place * PITCH + WIDTH);
    let (connectors, bindings) = (connectors(&variables), bindings(&edition.preset.defaults));
    format!(
        r#"      <ssd:Component name="{name}" type="application/x-fmu-sharedlibrary" source="resources/{model}.fmu" implementation="CoSimulation">
        <ssd:Connectors>
{connectors}        </ssd:Connectors>
        <ssd:ElementGeometry x1="{left}" y1="-{WIDTH}" x2="{right}" y2="{WIDTH}"/>
{bindings}      </ssd:Component>
"#
    )
}

/// Inputs on the left edge and outputs on the right. OMSimulator has no String connectors.
fn connectors(variables: &[&Variable]) -> String {
    let mut xml = String::new();
    for (kind, roles, x) in [
        ("input", &[Causality::Input][..], Some(0)),
        ("output", &[Causality::Output], Some(1)),
        (
            "parameter",
            &[Causality::Parameter, Causality::Tunable],
            None,
        ),
    ] {
        let numeric = variables
            .iter()
            .filter(|variable| !matches!(variable.kind, Kind::String(_)));
        let side: Vec<_> = numeric
            .filter(|variable| roles.contains(&variable.causality))
            .collect();
        for (index, variable) in side.iter().enumerate() {
            let y = (index + 1) as f64 / (side.len() + 1) as f64;
            let geometry = x.map(|x| format!(r#"<ssd:ConnectorGeometry x="{x}" y="{y:.3}"/>"#));
            let (name, type_name) = (variable.name, variable.kind.name());
            xml += &format!(
                "          <ssd:Connector name=\"{name}\" kind=\"{kind}\"><ssc:{type_name}/>{}</ssd:Connector>\n",
                geometry.unwrap_or_default()
            );
        }
    }
    xml
}

/// The FMUs hold these values already; this shows them in a tool's editor. OMSimulator complains of
/// every String.
fn bindings(defaults: &[Setting]) -> String {
    let numbers = defaults
        .iter()
        .filter(|it| matches!(it.1, Value::Number(_)));
    let binding = |(variable, value): &Setting| {
        let (name, type_name) = (variable.name, variable.kind.name());
        format!(
            "                  <ssv:Parameter name=\"{name}\"><ssv:{type_name} value=\"{value}\"/></ssv:Parameter>\n"
        )
    };
    let values: String = numbers.map(binding).collect();
    if values.is_empty() {
        return values;
    }
    format!(
        r#"        <ssd:ParameterBindings>
          <ssd:ParameterBinding>
            <ssd:ParameterValues>
              <ssv:ParameterSet version="1.0" name="parameters">
                <ssv:Parameters>
{values}                </ssv:Parameters>
              </ssv:ParameterSet>
            </ssd:ParameterValues>
          </ssd:ParameterBinding>
        </ssd:ParameterBindings>
"#
    )
}

fn connection([(start, output), (end, input)]: &[(String, String); 2]) -> String {
    format!(
        "      <ssd:Connection startElement=\"{start}\" startConnector=\"{output}\" endElement=\"{end}\" endConnector=\"{input}\"/>\n"
    )
}
