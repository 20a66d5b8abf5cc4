<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="Mains" guid="{21cf3280-f6fb-a37f-92b2-eeac9dca508f}" description="Three-phase voltage source with harmonics, unbalance, sags, phase jumps and frequency ramps" version="0.1.0" license="MIT OR Apache-2.0" generationTool="saf-fmu" variableNamingConvention="flat" numberOfEventIndicators="0">
  <CoSimulation modelIdentifier="Mains" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true" canHandleVariableCommunicationStepSize="true"/>
  <UnitDefinitions>
    <Unit name="1">
      <BaseUnit/>
    </Unit>
    <Unit name="deg">
      <BaseUnit rad="1" factor="0.017453292519943295"/>
    </Unit>
    <Unit name="Hz">
      <BaseUnit s="-1"/>
    </Unit>
    <Unit name="Hz/s">
      <BaseUnit s="-2"/>
    </Unit>
    <Unit name="V">
      <BaseUnit kg="1" m="2" s="-3" A="-1"/>
    </Unit>
    <Unit name="%">
      <BaseUnit factor="0.01"/>
    </Unit>
  </UnitDefinitions>
  <LogCategories>
    <Category name="logStatusError" description="Why a call was refused; always logged"/>
    <Category name="logStatusWarning" description="What makes the results doubtful; always logged"/>
    <Category name="logEvents" description="Each initialisation"/>
  </LogCategories>
  <DefaultExperiment startTime="0" stopTime="0.1" stepSize="1e-5"/>
  <ModelVariables>
    <ScalarVariable name="v_mains_a" valueReference="0" description="Mains voltage to neutral, phase a" causality="output" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_mains_b" valueReference="1" description="Mains voltage to neutral, phase b" causality="output" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_mains_c" valueReference="2" description="Mains voltage to neutral, phase c" causality="output" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="mains_amplitude" valueReference="103" description="Positive-sequence fundamental voltage, peak, phase to neutral" causality="parameter" variability="tunable" initial="exact">
      <Real unit="V" min="0" max="1e6" start="310"/>
    </ScalarVariable>
    <ScalarVariable name="mains_frequency" valueReference="104" description="Fundamental frequency; the angle stays continuous when it changes" causality="parameter" variability="tunable" initial="exact">
      <Real unit="Hz" min="10" max="1000" start="50"/>
    </ScalarVariable>
    <ScalarVariable name="frequency_slope" valueReference="150" description="Rate of a frequency ramp; setting it back to 0 keeps the frequency reached" causality="parameter" variability="tunable" initial="exact">
      <Real unit="Hz/s" min="-10000" max="10000" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="phase_deg" valueReference="151" description="Angle of the fundamental at time 0; changing it is a phase jump" causality="parameter" variability="tunable" initial="exact">
      <Real unit="deg" min="-1e6" max="1e6" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="scale" valueReference="152" description="Factor on all three phases" causality="parameter" variability="tunable" initial="exact">
      <Real unit="1" min="0" max="1e6" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="scale_a" valueReference="153" description="Factor on phase a alone" causality="parameter" variability="tunable" initial="exact">
      <Real unit="1" min="0" max="1e6" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="scale_b" valueReference="154" description="Factor on phase b alone" causality="parameter" variability="tunable" initial="exact">
      <Real unit="1" min="0" max="1e6" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="scale_c" valueReference="155" description="Factor on phase c alone" causality="parameter" variability="tunable" initial="exact">
      <Real unit="1" min="0" max="1e6" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="unbalance_percent" valueReference="156" description="Negative-sequence fundamental in % of mains_amplitude, in step with phase a" causality="parameter" variability="tunable" initial="exact">
      <Real unit="%" min="0" max="100" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="distortion" valueReference="157" description="Harmonics as order, % of mains_amplitude and phase in degrees, such as 5 5 0; 7 3 180. A +, - or z before the order gives its sequence" causality="parameter" variability="tunable" initial="exact">
      <String start=""/>
    </ScalarVariable>
    <ScalarVariable name="reversed" valueReference="158" description="1 swaps phases b and c" causality="parameter" variability="tunable" initial="exact">
      <Integer min="0" max="1" start="0"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="1" dependencies=""/>
      <Unknown index="2" dependencies=""/>
      <Unknown index="3" dependencies=""/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="1" dependencies="4 5 6 7 8 9 10 11 12 13 14"/>
      <Unknown index="2" dependencies="4 5 6 7 8 9 10 11 12 13 14"/>
      <Unknown index="3" dependencies="4 5 6 7 8 9 10 11 12 13 14"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
