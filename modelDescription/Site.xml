<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="Site" guid="{24842d6f-861b-40e0-b695-c86753db2029}" description="One or more buses behind the grid&apos;s impedance, with their transformers, cables, drives, machines, capacitor banks and shunt active filters." version="0.1.0" license="MIT OR Apache-2.0" generationTool="saf-fmu" variableNamingConvention="flat" numberOfEventIndicators="0">
  <CoSimulation modelIdentifier="Site" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true" canHandleVariableCommunicationStepSize="true" canInterpolateInputs="true"/>
  <UnitDefinitions>
    <Unit name="1">
      <BaseUnit/>
    </Unit>
    <Unit name="A">
      <BaseUnit A="1"/>
    </Unit>
    <Unit name="deg">
      <BaseUnit rad="1" factor="0.017453292519943295"/>
    </Unit>
    <Unit name="F">
      <BaseUnit kg="-1" m="-2" s="4" A="2"/>
    </Unit>
    <Unit name="H">
      <BaseUnit kg="1" m="2" s="-2" A="-2"/>
    </Unit>
    <Unit name="Hz">
      <BaseUnit s="-1"/>
    </Unit>
    <Unit name="Hz/s">
      <BaseUnit s="-2"/>
    </Unit>
    <Unit name="Ohm">
      <BaseUnit kg="1" m="2" s="-3" A="-2"/>
    </Unit>
    <Unit name="1/s">
      <BaseUnit s="-1"/>
    </Unit>
    <Unit name="s">
      <BaseUnit s="1"/>
    </Unit>
    <Unit name="V">
      <BaseUnit kg="1" m="2" s="-3" A="-1"/>
    </Unit>
    <Unit name="W">
      <BaseUnit kg="1" m="2" s="-3"/>
    </Unit>
    <Unit name="S">
      <BaseUnit kg="-1" m="-2" s="3" A="2"/>
    </Unit>
    <Unit name="J">
      <BaseUnit kg="1" m="2" s="-2"/>
    </Unit>
    <Unit name="var">
      <BaseUnit kg="1" m="2" s="-3"/>
    </Unit>
  </UnitDefinitions>
  <LogCategories>
    <Category name="logStatusError" description="Why a call was refused; always logged"/>
    <Category name="logStatusWarning" description="What makes the results doubtful; always logged"/>
    <Category name="logEvents" description="Each initialisation"/>
  </LogCategories>
  <DefaultExperiment startTime="0" stopTime="0.3" stepSize="1e-5"/>
  <ModelVariables>
    <ScalarVariable name="v_mains_a" valueReference="0" description="Mains voltage to neutral, phase a" causality="input" variability="continuous">
      <Real unit="V" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="v_mains_b" valueReference="1" description="Mains voltage to neutral, phase b" causality="input" variability="continuous">
      <Real unit="V" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="v_mains_c" valueReference="2" description="Mains voltage to neutral, phase c" causality="input" variability="continuous">
      <Real unit="V" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="v_pcc_a" valueReference="18" description="Voltage of the filter&apos;s bus, with the grid&apos;s drop as a mean over the last step, phase a" causality="output" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_pcc_b" valueReference="19" description="Voltage of the filter&apos;s bus, with the grid&apos;s drop as a mean over the last step, phase b" causality="output" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_pcc_c" valueReference="20" description="Voltage of the filter&apos;s bus, with the grid&apos;s drop as a mean over the last step, phase c" causality="output" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="i_mains_a" valueReference="15" description="From the source; on one bus, i_load + i_filter, phase a" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_mains_b" valueReference="16" description="From the source; on one bus, i_load + i_filter, phase b" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_mains_c" valueReference="17" description="From the source; on one bus, i_load + i_filter, phase c" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_load_a" valueReference="3" description="Current from the mains into the load, phase a" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_load_b" valueReference="4" description="Current from the mains into the load, phase b" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_load_c" valueReference="5" description="Current from the mains into the load, phase c" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_filter_a" valueReference="6" description="Current from the mains into the filter, phase a" causality="output" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10"/>
    </ScalarVariable>
    <ScalarVariable name="i_filter_b" valueReference="7" description="Current from the mains into the filter, phase b" causality="output" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10"/>
    </ScalarVariable>
    <ScalarVariable name="i_filter_c" valueReference="8" description="Current from the mains into the filter, phase c" causality="output" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10"/>
    </ScalarVariable>
    <ScalarVariable name="v_dc" valueReference="9" description="DC-link voltage" causality="output" variability="continuous" initial="calculated">
      <Real unit="V" nominal="800"/>
    </ScalarVariable>
    <ScalarVariable name="frequency" valueReference="21" description="Measured mains frequency" causality="output" variability="continuous" initial="calculated">
      <Real unit="Hz"/>
    </ScalarVariable>
    <ScalarVariable name="modulation_index" valueReference="22" description="Largest line-to-line bridge voltage over v_dc; 1 is the edge of the hexagon" causality="output" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="saturation" valueReference="23" description="What limits the filter now, as a sum: 0 nothing, 1 bridge voltage, 2 current, 4 DC-link band" causality="output" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="state" valueReference="24" description="0 waiting, 1 precharge, 2 running, 3 tripped" causality="output" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="phase_order" valueReference="25" description="1 for a-b-c, -1 for reversed mains, 0 while unknown" causality="output" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="v_pcc_ripple_a" valueReference="26" description="Rms over the last step of the part of the bus voltage that this mean leaves out, phase a" causality="output" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_pcc_ripple_b" valueReference="27" description="Rms over the last step of the part of the bus voltage that this mean leaves out, phase b" causality="output" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_pcc_ripple_c" valueReference="28" description="Rms over the last step of the part of the bus voltage that this mean leaves out, phase c" causality="output" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="bank_current_1" valueReference="30" description="Rms over the three phases of this bank&apos;s current now; 0 if there is no such bank" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="bank_current_2" valueReference="31" description="Rms over the three phases of this bank&apos;s current now; 0 if there is no such bank" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="bank_current_3" valueReference="32" description="Rms over the three phases of this bank&apos;s current now; 0 if there is no such bank" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="bank_current_4" valueReference="33" description="Rms over the three phases of this bank&apos;s current now; 0 if there is no such bank" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="bank_current_5" valueReference="34" description="Rms over the three phases of this bank&apos;s current now; 0 if there is no such bank" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="bank_current_6" valueReference="35" description="Rms over the three phases of this bank&apos;s current now; 0 if there is no such bank" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="bank_current_7" valueReference="36" description="Rms over the three phases of this bank&apos;s current now; 0 if there is no such bank" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="bank_current_8" valueReference="37" description="Rms over the three phases of this bank&apos;s current now; 0 if there is no such bank" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="bank_current_9" valueReference="38" description="Rms over the three phases of this bank&apos;s current now; 0 if there is no such bank" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="bank_current_10" valueReference="39" description="Rms over the three phases of this bank&apos;s current now; 0 if there is no such bank" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="bank_current_11" valueReference="40" description="Rms over the three phases of this bank&apos;s current now; 0 if there is no such bank" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="bank_current_12" valueReference="41" description="Rms over the three phases of this bank&apos;s current now; 0 if there is no such bank" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="grid_inductance" valueReference="112" description="Inductance between v_mains and the coupling point, unknown to the controller" causality="parameter" variability="fixed" initial="exact">
      <Real unit="H" min="0" max="1" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="grid_resistance" valueReference="113" description="Resistance between v_mains and the coupling point, unknown to the controller" causality="parameter" variability="fixed" initial="exact">
      <Real unit="Ohm" min="0" max="1000" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="elements" valueReference="180" description="Loads and banks, joined by semicolons: a kind, such as drive, single_phase_a, linear, motor or bank, and then key=value words. During a run only the values can change" causality="parameter" variability="tunable" initial="exact">
      <String start="drive dc_resistance=33"/>
    </ScalarVariable>
    <ScalarVariable name="spectrum" valueReference="160" description="Entries of order, peak amperes and phase in degrees, joined by semicolons. A +, - or z before the order gives its sequence; a bare order has its natural one, and an interharmonic the positive one" causality="parameter" variability="tunable" initial="exact">
      <String start=""/>
    </ScalarVariable>
    <ScalarVariable name="scale" valueReference="152" description="Factor on all three phases" causality="parameter" variability="tunable" initial="exact">
      <Real unit="1" min="0" max="1e6" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="spectrum_sensed" valueReference="182" description="1 if the filter&apos;s sensor sees the current that spectrum gives" causality="parameter" variability="fixed" initial="exact">
      <Integer min="0" max="1" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="spectrum_frequency" valueReference="183" description="Fundamental frequency of spectrum; 0 takes mains_frequency" causality="parameter" variability="tunable" initial="exact">
      <Real unit="Hz" min="0" max="1000" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="frequency_slope" valueReference="150" description="Rate of a frequency ramp; setting it back to 0 keeps the frequency reached" causality="parameter" variability="tunable" initial="exact">
      <Real unit="Hz/s" min="-10000" max="10000" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="phase_deg" valueReference="151" description="Angle of the fundamental at time 0; changing it is a phase jump" causality="parameter" variability="tunable" initial="exact">
      <Real unit="deg" min="-1e6" max="1e6" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="filter_connected" valueReference="181" description="0 gives the site without its filter" causality="parameter" variability="fixed" initial="exact">
      <Integer min="0" max="1" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="inductance" valueReference="100" description="Filter inductance per phase; a controller is tuned for it" causality="parameter" variability="fixed" initial="exact">
      <Real unit="H" min="1e-6" max="1" start="0.0033"/>
    </ScalarVariable>
    <ScalarVariable name="resistance" valueReference="101" description="Series resistance per phase; a controller is tuned for it" causality="parameter" variability="fixed" initial="exact">
      <Real unit="Ohm" min="0" max="1000" start="0.12"/>
    </ScalarVariable>
    <ScalarVariable name="capacitance" valueReference="102" description="DC-link capacitance; a controller is tuned for it" causality="parameter" variability="fixed" initial="exact">
      <Real unit="F" min="1e-7" max="1e9" start="0.0044"/>
    </ScalarVariable>
    <ScalarVariable name="sample_rate" valueReference="109" description="Control and PWM rate; a controller needs at least 40 times mains_frequency" causality="parameter" variability="fixed" initial="exact">
      <Real unit="Hz" min="500" max="2e6" start="20000"/>
    </ScalarVariable>
    <ScalarVariable name="mains_amplitude" valueReference="103" description="Nominal mains voltage, peak, phase to neutral" causality="parameter" variability="fixed" initial="exact">
      <Real unit="V" min="1" max="1e6" start="310"/>
    </ScalarVariable>
    <ScalarVariable name="mains_frequency" valueReference="104" description="Nominal mains frequency; the controller follows 25 % either way" causality="parameter" variability="fixed" initial="exact">
      <Real unit="Hz" min="10" max="1000" start="50"/>
    </ScalarVariable>
    <ScalarVariable name="v_dc_min" valueReference="105" description="Lower edge of the DC-link band" causality="parameter" variability="fixed" initial="exact">
      <Real unit="V" min="1" max="1e7" start="700"/>
    </ScalarVariable>
    <ScalarVariable name="v_dc_max" valueReference="106" description="Upper edge of the DC-link band; the controller aims at the rms of the two edges" causality="parameter" variability="fixed" initial="exact">
      <Real unit="V" min="1" max="1e7" start="900"/>
    </ScalarVariable>
    <ScalarVariable name="current_limit" valueReference="108" description="Peak filter current in any phase, without PWM ripple" causality="parameter" variability="fixed" initial="exact">
      <Real unit="A" min="0.01" max="1e6" start="70"/>
    </ScalarVariable>
    <ScalarVariable name="chapter_design" valueReference="118" description="0 the discrete-time design; 1 the chapter&apos;s continuous-time design and gains, which need a fast sample_rate" causality="parameter" variability="fixed" initial="exact">
      <Integer min="0" max="1" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="v_dc_start" valueReference="107" description="DC-link voltage at the start" causality="parameter" variability="fixed" initial="exact">
      <Real unit="V" min="0" max="1e7" start="800"/>
    </ScalarVariable>
    <ScalarVariable name="switching" valueReference="110" description="0 averaged bridge, 1 switched PWM" causality="parameter" variability="fixed" initial="exact">
      <Integer min="0" max="1" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="dead_time" valueReference="115" description="Time with both switches of a leg off at each edge; switched bridge only" causality="parameter" variability="fixed" initial="exact">
      <Real unit="s" min="0" max="1e-4" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="precharge_resistance" valueReference="114" description="Resistor in each phase, bypassed while the gates are on" causality="parameter" variability="fixed" initial="exact">
      <Real unit="Ohm" min="0" max="10000" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="harmonics" valueReference="111" description="Orders to remove, 2 to 50: a list such as 5,7 (both sequences) or -5,+7 (one each), none, or auto for every odd order with 6 or more samples in a cycle" causality="parameter" variability="fixed" initial="exact">
      <String start="auto"/>
    </ScalarVariable>
    <ScalarVariable name="compensate_reactive" valueReference="123" description="1 supplies the load&apos;s fundamental reactive current" causality="parameter" variability="fixed" initial="exact">
      <Integer min="0" max="1" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="compensate_unbalance" valueReference="124" description="1 supplies the load&apos;s negative-sequence fundamental current" causality="parameter" variability="fixed" initial="exact">
      <Integer min="0" max="1" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="reactive_priority" valueReference="125" description="What is served after the DC link at a limit while priority is auto: 0 harmonics and unbalance, 1 reactive power" causality="parameter" variability="fixed" initial="exact">
      <Integer min="0" max="1" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="enabled" valueReference="116" description="0 keeps the gates off for the whole run" causality="parameter" variability="fixed" initial="exact">
      <Integer min="0" max="1" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="enable_time" valueReference="117" description="Time after the start for which the gates stay off" causality="parameter" variability="fixed" initial="exact">
      <Real unit="s" min="0" max="1e9" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="restart_delay" valueReference="126" description="Time from a trip until the controller looks for healthy mains again" causality="parameter" variability="fixed" initial="exact">
      <Real unit="s" min="0" max="1e6" start="0.04"/>
    </ScalarVariable>
    <ScalarVariable name="current_gain" valueReference="119" description="Proportional gain K of the current loop; 0 takes the design&apos;s own" causality="parameter" variability="fixed" initial="exact">
      <Real unit="Ohm" min="0" max="1e6" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="decay_rate" valueReference="120" description="Rate at which the error in a low chosen order dies away in steady state; 0 takes the design&apos;s own" causality="parameter" variability="fixed" initial="exact">
      <Real unit="1/s" min="0" max="100000" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="share" valueReference="127" description="Share of the sensed load that this filter takes, where several stand in parallel" causality="parameter" variability="tunable" initial="exact">
      <Real unit="1" min="0.01" max="1" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="mains_side_sensor" valueReference="128" description="With units in parallel: 0 the sensor sees the load alone; 1 it sees the other units too, so i_load is the mains current less this unit&apos;s own" causality="parameter" variability="fixed" initial="exact">
      <Integer min="0" max="1" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="learn_gains" valueReference="129" description="1 learns each order&apos;s gain from the site, and drops what still grows; 0 keeps fixed gains for stiff mains, as the chapter&apos;s design does" causality="parameter" variability="fixed" initial="exact">
      <Integer min="0" max="1" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="harmonic_shares" valueReference="184" description="Share of the load&apos;s current to remove in each chosen order, such as 5:60%, 7:80%; a share at the start holds for all other orders" causality="parameter" variability="fixed" initial="exact">
      <String start="100%"/>
    </ScalarVariable>
    <ScalarVariable name="target_power_factor" valueReference="185" description="Displacement power factor of the mains; the filter supplies only the reactive current that it takes to reach it" causality="parameter" variability="fixed" initial="exact">
      <Real unit="1" min="0.5" max="1" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="bank_reactive_power" valueReference="186" description="Reactive power, at the nominal voltage and frequency, of capacitor banks that the load&apos;s sensor does not see" causality="parameter" variability="tunable" initial="exact">
      <Real unit="var" min="0" max="1e9" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="priority" valueReference="187" description="Order in which harmonics, unbalance and reactive are served at the current limit, as a list of those words; auto follows reactive_priority" causality="parameter" variability="fixed" initial="exact">
      <String start="auto"/>
    </ScalarVariable>
    <ScalarVariable name="check_sensor" valueReference="188" description="1 warns if the load&apos;s current sensor looks miswired, and keeps the gates off where it can only be a fault" causality="parameter" variability="fixed" initial="exact">
      <Integer min="0" max="1" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="absorb_reactive" valueReference="195" description="0 keeps the filter from drawing lagging current, so that it never works against a capacitor bank" causality="parameter" variability="fixed" initial="exact">
      <Integer min="0" max="1" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="voltage_gain" valueReference="121" description="K_P of the voltage loop, in the chapter&apos;s scaling; 0 takes the design&apos;s own" causality="parameter" variability="fixed" initial="exact">
      <Real unit="S" min="0" max="1e12" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="voltage_integral_gain" valueReference="122" description="K_I of the voltage loop, in the chapter&apos;s scaling; 0 takes the design&apos;s own" causality="parameter" variability="fixed" initial="exact">
      <Real unit="1" min="0" max="1e24" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="units" valueReference="130" description="Equal filters in parallel, each with the hardware and current_limit given. i_filter is their sum; v_dc and the diagnostics are the first one&apos;s" causality="parameter" variability="fixed" initial="exact">
      <Integer min="1" max="8" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="units_tripped" valueReference="131" description="So many units, counted from the last, are held tripped" causality="parameter" variability="tunable" initial="exact">
      <Integer min="0" max="8" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="unit_current_1" valueReference="200" description="Rms over the three phases of this unit&apos;s current now; 0 if there is no such unit" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="unit_current_2" valueReference="201" description="Rms over the three phases of this unit&apos;s current now; 0 if there is no such unit" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="unit_current_3" valueReference="202" description="Rms over the three phases of this unit&apos;s current now; 0 if there is no such unit" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="unit_current_4" valueReference="203" description="Rms over the three phases of this unit&apos;s current now; 0 if there is no such unit" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="unit_current_5" valueReference="204" description="Rms over the three phases of this unit&apos;s current now; 0 if there is no such unit" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="unit_current_6" valueReference="205" description="Rms over the three phases of this unit&apos;s current now; 0 if there is no such unit" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="unit_current_7" valueReference="206" description="Rms over the three phases of this unit&apos;s current now; 0 if there is no such unit" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="unit_current_8" valueReference="207" description="Rms over the three phases of this unit&apos;s current now; 0 if there is no such unit" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="p_loss" valueReference="98" description="Power lost in the filter&apos;s resistors, switches and diodes" causality="output" variability="continuous" initial="calculated">
      <Real unit="W"/>
    </ScalarVariable>
    <ScalarVariable name="wires" valueReference="133" description="4 adds a leg for the neutral, built like a phase&apos;s; the duties are then those against a neutral at 0.5" causality="parameter" variability="fixed" initial="exact">
      <Integer min="3" max="4" start="3"/>
    </ScalarVariable>
    <ScalarVariable name="ripple_capacitance" valueReference="134" description="Capacitor of an LCL filter, from each wire to a floating star; 0 is none" causality="parameter" variability="fixed" initial="exact">
      <Real unit="F" min="0" max="0.1" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="damping_resistance" valueReference="135" description="Resistor in series with each capacitor of the LCL filter" causality="parameter" variability="fixed" initial="exact">
      <Real unit="Ohm" min="0" max="10000" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="coupling_inductance" valueReference="136" description="Inductor on the mains&apos; side of the LCL filter; inductance and resistance are on the bridge&apos;s" causality="parameter" variability="fixed" initial="exact">
      <Real unit="H" min="0" max="1" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="neutral_current_limit" valueReference="148" description="Peak filter current in the neutral, with four wires; 0 takes three times current_limit" causality="parameter" variability="fixed" initial="exact">
      <Real unit="A" min="0" max="3e6" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="sensor_lag" valueReference="137" description="First-order time constant of the load&apos;s current sensor" causality="parameter" variability="fixed" initial="exact">
      <Real unit="s" min="0" max="0.001" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="sensor_gain" valueReference="138" description="Reading of the load&apos;s current sensor over the true current" causality="parameter" variability="fixed" initial="exact">
      <Real unit="1" min="0.5" max="1.5" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="sensor_offset" valueReference="139" description="The load&apos;s and the filter&apos;s current sensors read this much too high in phase a, and too low in b" causality="parameter" variability="fixed" initial="exact">
      <Real unit="A" min="-10000" max="10000" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="sensor_noise" valueReference="140" description="Rms noise in each phase of both current sensors at each tick" causality="parameter" variability="fixed" initial="exact">
      <Real unit="A" min="0" max="10000" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="sensor_seed" valueReference="141" description="The same seed gives the same noise" causality="parameter" variability="fixed" initial="exact">
      <Integer min="0" max="999999" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="sensor_resolution" valueReference="142" description="Step to which both current sensors&apos; readings are rounded; 0 is none" causality="parameter" variability="fixed" initial="exact">
      <Real unit="A" min="0" max="10000" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="sensor_wiring" valueReference="189" description="The phases that the three inputs of the load&apos;s current sensor read: a,c,b is swapped, b,c,a turned, -a,-b,-c reversed, and a,0,c open in phase b" causality="parameter" variability="fixed" initial="exact">
      <String start="a,b,c"/>
    </ScalarVariable>
    <ScalarVariable name="on_voltage" valueReference="143" description="Threshold voltage of a conducting switch or diode, for the losses" causality="parameter" variability="fixed" initial="exact">
      <Real unit="V" min="0" max="1000" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="on_resistance" valueReference="144" description="Slope resistance of a conducting switch or diode, for the losses" causality="parameter" variability="fixed" initial="exact">
      <Real unit="Ohm" min="0" max="1000" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="switching_energy" valueReference="145" description="E_on + E_off + E_rr of a leg, at the test current and voltage" causality="parameter" variability="fixed" initial="exact">
      <Real unit="J" min="0" max="1000" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="switching_test_current" valueReference="146" description="Current at which the data sheet gives switching_energy" causality="parameter" variability="fixed" initial="exact">
      <Real unit="A" min="0" max="1e6" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="switching_test_voltage" valueReference="147" description="DC voltage at which the data sheet gives switching_energy" causality="parameter" variability="fixed" initial="exact">
      <Real unit="V" min="1" max="1e6" start="600"/>
    </ScalarVariable>
    <ScalarVariable name="dropped_orders" valueReference="42" description="How many orders are left alone now, because the filter fed an oscillation at or beside them" causality="output" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="dropped_frequency" valueReference="43" description="That of the last such oscillation, while orders are dropped; otherwise 0" causality="output" variability="continuous" initial="calculated">
      <Real unit="Hz"/>
    </ScalarVariable>
    <ScalarVariable name="norton_step" valueReference="149" description="The grid solver&apos;s fixed step, which turns the Norton ports on; 0 leaves the FMU a plain current source" causality="parameter" variability="fixed" initial="exact">
      <Real unit="s" min="0" max="0.001" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="norton_conductance" valueReference="44" description="G, from each phase to neutral; constant from initialisation on" causality="output" variability="continuous" initial="calculated">
      <Real unit="S"/>
    </ScalarVariable>
    <ScalarVariable name="norton_current_a" valueReference="45" description="j: at the end of the step just taken, the FMU draws j + G v from the bus, phase a" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="norton_current_b" valueReference="46" description="j: at the end of the step just taken, the FMU draws j + G v from the bus, phase b" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="norton_current_c" valueReference="47" description="j: at the end of the step just taken, the FMU draws j + G v from the bus, phase c" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="branches" valueReference="190" description="Cables and transformers, joined by semicolons: cable or a vector group, and then key=value words. The mains are on bus 1. During a run only the values can change" causality="parameter" variability="tunable" initial="exact">
      <String start=""/>
    </ScalarVariable>
    <ScalarVariable name="mains_connected" valueReference="191" description="0 opens the breaker between the source and bus 1, and leaves the site to its generators" causality="parameter" variability="tunable" initial="exact">
      <Integer min="0" max="1" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_bus" valueReference="192" description="The bus of the filter, and of the load that spectrum gives" causality="parameter" variability="fixed" initial="exact">
      <Integer min="1" max="50" start="1"/>
    </ScalarVariable>
    <ScalarVariable name="further_filters" valueReference="193" description="Filters on other buses, joined by |. Each lists the parameters in which it differs from the first, as in filter_bus=3; current_limit=100" causality="parameter" variability="fixed" initial="exact">
      <String start=""/>
    </ScalarVariable>
    <ScalarVariable name="spectra" valueReference="194" description="A spectrum for each harmonic_load among the elements, joined by |. Its angles count from the fundamental of its bus" causality="parameter" variability="tunable" initial="exact">
      <String start=""/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_1_a" valueReference="300" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_1_b" valueReference="301" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_1_c" valueReference="302" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_2_a" valueReference="303" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_2_b" valueReference="304" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_2_c" valueReference="305" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_3_a" valueReference="306" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_3_b" valueReference="307" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_3_c" valueReference="308" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_4_a" valueReference="309" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_4_b" valueReference="310" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_4_c" valueReference="311" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_5_a" valueReference="312" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_5_b" valueReference="313" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_5_c" valueReference="314" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_6_a" valueReference="315" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_6_b" valueReference="316" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_6_c" valueReference="317" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_7_a" valueReference="318" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_7_b" valueReference="319" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_7_c" valueReference="320" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_8_a" valueReference="321" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_8_b" valueReference="322" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_8_c" valueReference="323" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_9_a" valueReference="324" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_9_b" valueReference="325" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_9_c" valueReference="326" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_10_a" valueReference="327" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_10_b" valueReference="328" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_10_c" valueReference="329" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_11_a" valueReference="330" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_11_b" valueReference="331" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_11_c" valueReference="332" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_12_a" valueReference="333" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_12_b" valueReference="334" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_12_c" valueReference="335" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_13_a" valueReference="336" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_13_b" valueReference="337" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_13_c" valueReference="338" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_14_a" valueReference="339" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_14_b" valueReference="340" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_14_c" valueReference="341" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_15_a" valueReference="342" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_15_b" valueReference="343" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_15_c" valueReference="344" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_16_a" valueReference="345" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_16_b" valueReference="346" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_16_c" valueReference="347" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_17_a" valueReference="348" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_17_b" valueReference="349" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_17_c" valueReference="350" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_18_a" valueReference="351" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_18_b" valueReference="352" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_18_c" valueReference="353" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_19_a" valueReference="354" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_19_b" valueReference="355" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_19_c" valueReference="356" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_20_a" valueReference="357" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_20_b" valueReference="358" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_20_c" valueReference="359" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_21_a" valueReference="360" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_21_b" valueReference="361" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_21_c" valueReference="362" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_22_a" valueReference="363" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_22_b" valueReference="364" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_22_c" valueReference="365" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_23_a" valueReference="366" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_23_b" valueReference="367" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_23_c" valueReference="368" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_24_a" valueReference="369" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_24_b" valueReference="370" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_24_c" valueReference="371" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_25_a" valueReference="372" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_25_b" valueReference="373" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_25_c" valueReference="374" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_26_a" valueReference="375" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_26_b" valueReference="376" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_26_c" valueReference="377" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_27_a" valueReference="378" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_27_b" valueReference="379" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_27_c" valueReference="380" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_28_a" valueReference="381" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_28_b" valueReference="382" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_28_c" valueReference="383" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_29_a" valueReference="384" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_29_b" valueReference="385" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_29_c" valueReference="386" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_30_a" valueReference="387" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_30_b" valueReference="388" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_30_c" valueReference="389" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_31_a" valueReference="390" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_31_b" valueReference="391" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_31_c" valueReference="392" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_32_a" valueReference="393" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_32_b" valueReference="394" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_32_c" valueReference="395" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_33_a" valueReference="396" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_33_b" valueReference="397" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_33_c" valueReference="398" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_34_a" valueReference="399" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_34_b" valueReference="400" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_34_c" valueReference="401" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_35_a" valueReference="402" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_35_b" valueReference="403" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_35_c" valueReference="404" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_36_a" valueReference="405" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_36_b" valueReference="406" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_36_c" valueReference="407" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_37_a" valueReference="408" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_37_b" valueReference="409" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_37_c" valueReference="410" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_38_a" valueReference="411" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_38_b" valueReference="412" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_38_c" valueReference="413" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_39_a" valueReference="414" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_39_b" valueReference="415" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_39_c" valueReference="416" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_40_a" valueReference="417" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_40_b" valueReference="418" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_40_c" valueReference="419" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_41_a" valueReference="420" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_41_b" valueReference="421" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_41_c" valueReference="422" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_42_a" valueReference="423" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_42_b" valueReference="424" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_42_c" valueReference="425" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_43_a" valueReference="426" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_43_b" valueReference="427" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_43_c" valueReference="428" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_44_a" valueReference="429" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_44_b" valueReference="430" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_44_c" valueReference="431" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_45_a" valueReference="432" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_45_b" valueReference="433" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_45_c" valueReference="434" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_46_a" valueReference="435" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_46_b" valueReference="436" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_46_c" valueReference="437" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_47_a" valueReference="438" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_47_b" valueReference="439" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_47_c" valueReference="440" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_48_a" valueReference="441" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_48_b" valueReference="442" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_48_c" valueReference="443" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_49_a" valueReference="444" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_49_b" valueReference="445" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_49_c" valueReference="446" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_50_a" valueReference="447" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_50_b" valueReference="448" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_bus_50_c" valueReference="449" description="Voltage to neutral, with its distortion as a mean over the last step" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_1_a" valueReference="450" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_1_b" valueReference="451" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_1_c" valueReference="452" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_2_a" valueReference="453" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_2_b" valueReference="454" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_2_c" valueReference="455" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_3_a" valueReference="456" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_3_b" valueReference="457" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_3_c" valueReference="458" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_4_a" valueReference="459" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_4_b" valueReference="460" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_4_c" valueReference="461" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_5_a" valueReference="462" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_5_b" valueReference="463" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_5_c" valueReference="464" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_6_a" valueReference="465" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_6_b" valueReference="466" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_6_c" valueReference="467" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_7_a" valueReference="468" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_7_b" valueReference="469" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_7_c" valueReference="470" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_8_a" valueReference="471" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_8_b" valueReference="472" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_8_c" valueReference="473" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_9_a" valueReference="474" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_9_b" valueReference="475" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_9_c" valueReference="476" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_10_a" valueReference="477" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_10_b" valueReference="478" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_10_c" valueReference="479" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_11_a" valueReference="480" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_11_b" valueReference="481" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_11_c" valueReference="482" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_12_a" valueReference="483" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_12_b" valueReference="484" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_12_c" valueReference="485" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_13_a" valueReference="486" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_13_b" valueReference="487" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_13_c" valueReference="488" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_14_a" valueReference="489" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_14_b" valueReference="490" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_14_c" valueReference="491" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_15_a" valueReference="492" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_15_b" valueReference="493" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_15_c" valueReference="494" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_16_a" valueReference="495" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_16_b" valueReference="496" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_16_c" valueReference="497" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_17_a" valueReference="498" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_17_b" valueReference="499" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_17_c" valueReference="500" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_18_a" valueReference="501" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_18_b" valueReference="502" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_18_c" valueReference="503" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_19_a" valueReference="504" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_19_b" valueReference="505" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_19_c" valueReference="506" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_20_a" valueReference="507" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_20_b" valueReference="508" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_20_c" valueReference="509" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_21_a" valueReference="510" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_21_b" valueReference="511" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_21_c" valueReference="512" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_22_a" valueReference="513" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_22_b" valueReference="514" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_22_c" valueReference="515" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_23_a" valueReference="516" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_23_b" valueReference="517" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_23_c" valueReference="518" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_24_a" valueReference="519" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_24_b" valueReference="520" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_24_c" valueReference="521" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_25_a" valueReference="522" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_25_b" valueReference="523" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_25_c" valueReference="524" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_26_a" valueReference="525" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_26_b" valueReference="526" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_26_c" valueReference="527" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_27_a" valueReference="528" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_27_b" valueReference="529" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_27_c" valueReference="530" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_28_a" valueReference="531" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_28_b" valueReference="532" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_28_c" valueReference="533" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_29_a" valueReference="534" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_29_b" valueReference="535" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_29_c" valueReference="536" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_30_a" valueReference="537" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_30_b" valueReference="538" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_30_c" valueReference="539" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_31_a" valueReference="540" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_31_b" valueReference="541" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_31_c" valueReference="542" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_32_a" valueReference="543" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_32_b" valueReference="544" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_32_c" valueReference="545" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_33_a" valueReference="546" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_33_b" valueReference="547" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_33_c" valueReference="548" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_34_a" valueReference="549" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_34_b" valueReference="550" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_34_c" valueReference="551" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_35_a" valueReference="552" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_35_b" valueReference="553" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_35_c" valueReference="554" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_36_a" valueReference="555" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_36_b" valueReference="556" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_36_c" valueReference="557" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_37_a" valueReference="558" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_37_b" valueReference="559" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_37_c" valueReference="560" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_38_a" valueReference="561" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_38_b" valueReference="562" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_38_c" valueReference="563" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_39_a" valueReference="564" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_39_b" valueReference="565" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_39_c" valueReference="566" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_40_a" valueReference="567" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_40_b" valueReference="568" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_40_c" valueReference="569" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_41_a" valueReference="570" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_41_b" valueReference="571" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_41_c" valueReference="572" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_42_a" valueReference="573" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_42_b" valueReference="574" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_42_c" valueReference="575" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_43_a" valueReference="576" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_43_b" valueReference="577" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_43_c" valueReference="578" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_44_a" valueReference="579" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_44_b" valueReference="580" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_44_c" valueReference="581" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_45_a" valueReference="582" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_45_b" valueReference="583" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_45_c" valueReference="584" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_46_a" valueReference="585" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_46_b" valueReference="586" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_46_c" valueReference="587" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_47_a" valueReference="588" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_47_b" valueReference="589" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_47_c" valueReference="590" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_48_a" valueReference="591" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_48_b" valueReference="592" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_48_c" valueReference="593" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_49_a" valueReference="594" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_49_b" valueReference="595" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_49_c" valueReference="596" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_50_a" valueReference="597" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_50_b" valueReference="598" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_bus_50_c" valueReference="599" description="Current that feeds the bus from the side of its supply" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_1_a" valueReference="600" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_1_b" valueReference="601" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_1_c" valueReference="602" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_2_a" valueReference="603" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_2_b" valueReference="604" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_2_c" valueReference="605" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_3_a" valueReference="606" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_3_b" valueReference="607" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_3_c" valueReference="608" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_4_a" valueReference="609" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_4_b" valueReference="610" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_4_c" valueReference="611" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_5_a" valueReference="612" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_5_b" valueReference="613" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_5_c" valueReference="614" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_6_a" valueReference="615" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_6_b" valueReference="616" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_6_c" valueReference="617" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_7_a" valueReference="618" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_7_b" valueReference="619" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_7_c" valueReference="620" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_8_a" valueReference="621" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_8_b" valueReference="622" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_8_c" valueReference="623" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_9_a" valueReference="624" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_9_b" valueReference="625" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_9_c" valueReference="626" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_10_a" valueReference="627" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_10_b" valueReference="628" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_10_c" valueReference="629" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_11_a" valueReference="630" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_11_b" valueReference="631" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_11_c" valueReference="632" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_12_a" valueReference="633" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_12_b" valueReference="634" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_12_c" valueReference="635" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_13_a" valueReference="636" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_13_b" valueReference="637" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_13_c" valueReference="638" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_14_a" valueReference="639" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_14_b" valueReference="640" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_14_c" valueReference="641" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_15_a" valueReference="642" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_15_b" valueReference="643" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_15_c" valueReference="644" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_16_a" valueReference="645" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_16_b" valueReference="646" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_16_c" valueReference="647" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_17_a" valueReference="648" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_17_b" valueReference="649" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_17_c" valueReference="650" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_18_a" valueReference="651" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_18_b" valueReference="652" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_18_c" valueReference="653" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_19_a" valueReference="654" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_19_b" valueReference="655" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_19_c" valueReference="656" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_20_a" valueReference="657" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_20_b" valueReference="658" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_20_c" valueReference="659" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_21_a" valueReference="660" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_21_b" valueReference="661" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_21_c" valueReference="662" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_22_a" valueReference="663" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_22_b" valueReference="664" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_22_c" valueReference="665" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_23_a" valueReference="666" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_23_b" valueReference="667" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_23_c" valueReference="668" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_24_a" valueReference="669" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_24_b" valueReference="670" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_24_c" valueReference="671" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_25_a" valueReference="672" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_25_b" valueReference="673" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_25_c" valueReference="674" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_26_a" valueReference="675" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_26_b" valueReference="676" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_26_c" valueReference="677" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_27_a" valueReference="678" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_27_b" valueReference="679" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_27_c" valueReference="680" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_28_a" valueReference="681" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_28_b" valueReference="682" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_28_c" valueReference="683" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_29_a" valueReference="684" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_29_b" valueReference="685" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_29_c" valueReference="686" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_30_a" valueReference="687" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_30_b" valueReference="688" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_30_c" valueReference="689" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_31_a" valueReference="690" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_31_b" valueReference="691" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_31_c" valueReference="692" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_32_a" valueReference="693" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_32_b" valueReference="694" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_32_c" valueReference="695" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_33_a" valueReference="696" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_33_b" valueReference="697" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_33_c" valueReference="698" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_34_a" valueReference="699" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_34_b" valueReference="700" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_34_c" valueReference="701" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_35_a" valueReference="702" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_35_b" valueReference="703" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_35_c" valueReference="704" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_36_a" valueReference="705" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_36_b" valueReference="706" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_36_c" valueReference="707" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_37_a" valueReference="708" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_37_b" valueReference="709" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_37_c" valueReference="710" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_38_a" valueReference="711" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_38_b" valueReference="712" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_38_c" valueReference="713" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_39_a" valueReference="714" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_39_b" valueReference="715" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_39_c" valueReference="716" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_40_a" valueReference="717" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_40_b" valueReference="718" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_40_c" valueReference="719" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_41_a" valueReference="720" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_41_b" valueReference="721" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_41_c" valueReference="722" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_42_a" valueReference="723" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_42_b" valueReference="724" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_42_c" valueReference="725" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_43_a" valueReference="726" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_43_b" valueReference="727" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_43_c" valueReference="728" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_44_a" valueReference="729" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_44_b" valueReference="730" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_44_c" valueReference="731" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_45_a" valueReference="732" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_45_b" valueReference="733" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_45_c" valueReference="734" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_46_a" valueReference="735" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_46_b" valueReference="736" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_46_c" valueReference="737" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_47_a" valueReference="738" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_47_b" valueReference="739" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_47_c" valueReference="740" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_48_a" valueReference="741" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_48_b" valueReference="742" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_48_c" valueReference="743" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_49_a" valueReference="744" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_49_b" valueReference="745" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_49_c" valueReference="746" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_50_a" valueReference="747" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_50_b" valueReference="748" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_50_c" valueReference="749" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_51_a" valueReference="750" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_51_b" valueReference="751" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_51_c" valueReference="752" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_52_a" valueReference="753" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_52_b" valueReference="754" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_52_c" valueReference="755" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_53_a" valueReference="756" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_53_b" valueReference="757" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_53_c" valueReference="758" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_54_a" valueReference="759" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_54_b" valueReference="760" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_54_c" valueReference="761" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_55_a" valueReference="762" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_55_b" valueReference="763" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_55_c" valueReference="764" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_56_a" valueReference="765" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_56_b" valueReference="766" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_56_c" valueReference="767" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_57_a" valueReference="768" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_57_b" valueReference="769" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_57_c" valueReference="770" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_58_a" valueReference="771" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_58_b" valueReference="772" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_58_c" valueReference="773" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_59_a" valueReference="774" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_59_b" valueReference="775" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_59_c" valueReference="776" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_60_a" valueReference="777" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_60_b" valueReference="778" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_branch_60_c" valueReference="779" description="Current into the branch&apos;s second bus" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_2_i_load_a" valueReference="840" description="As i_load_a, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_2_i_load_b" valueReference="841" description="As i_load_b, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_2_i_load_c" valueReference="842" description="As i_load_c, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_2_i_filter_a" valueReference="843" description="As i_filter_a, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_2_i_filter_b" valueReference="844" description="As i_filter_b, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_2_i_filter_c" valueReference="845" description="As i_filter_c, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_2_v_dc" valueReference="846" description="As v_dc, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="filter_2_modulation_index" valueReference="847" description="As modulation_index, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_2_saturation" valueReference="848" description="As saturation, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_2_state" valueReference="849" description="As state, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_2_dropped_orders" valueReference="850" description="As dropped_orders, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_3_i_load_a" valueReference="860" description="As i_load_a, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_3_i_load_b" valueReference="861" description="As i_load_b, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_3_i_load_c" valueReference="862" description="As i_load_c, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_3_i_filter_a" valueReference="863" description="As i_filter_a, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_3_i_filter_b" valueReference="864" description="As i_filter_b, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_3_i_filter_c" valueReference="865" description="As i_filter_c, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_3_v_dc" valueReference="866" description="As v_dc, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="filter_3_modulation_index" valueReference="867" description="As modulation_index, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_3_saturation" valueReference="868" description="As saturation, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_3_state" valueReference="869" description="As state, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_3_dropped_orders" valueReference="870" description="As dropped_orders, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_4_i_load_a" valueReference="880" description="As i_load_a, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_4_i_load_b" valueReference="881" description="As i_load_b, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_4_i_load_c" valueReference="882" description="As i_load_c, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_4_i_filter_a" valueReference="883" description="As i_filter_a, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_4_i_filter_b" valueReference="884" description="As i_filter_b, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_4_i_filter_c" valueReference="885" description="As i_filter_c, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_4_v_dc" valueReference="886" description="As v_dc, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="filter_4_modulation_index" valueReference="887" description="As modulation_index, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_4_saturation" valueReference="888" description="As saturation, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_4_state" valueReference="889" description="As state, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_4_dropped_orders" valueReference="890" description="As dropped_orders, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_5_i_load_a" valueReference="900" description="As i_load_a, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_5_i_load_b" valueReference="901" description="As i_load_b, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_5_i_load_c" valueReference="902" description="As i_load_c, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_5_i_filter_a" valueReference="903" description="As i_filter_a, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_5_i_filter_b" valueReference="904" description="As i_filter_b, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_5_i_filter_c" valueReference="905" description="As i_filter_c, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_5_v_dc" valueReference="906" description="As v_dc, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="filter_5_modulation_index" valueReference="907" description="As modulation_index, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_5_saturation" valueReference="908" description="As saturation, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_5_state" valueReference="909" description="As state, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_5_dropped_orders" valueReference="910" description="As dropped_orders, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_6_i_load_a" valueReference="920" description="As i_load_a, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_6_i_load_b" valueReference="921" description="As i_load_b, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_6_i_load_c" valueReference="922" description="As i_load_c, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_6_i_filter_a" valueReference="923" description="As i_filter_a, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_6_i_filter_b" valueReference="924" description="As i_filter_b, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_6_i_filter_c" valueReference="925" description="As i_filter_c, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_6_v_dc" valueReference="926" description="As v_dc, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="filter_6_modulation_index" valueReference="927" description="As modulation_index, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_6_saturation" valueReference="928" description="As saturation, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_6_state" valueReference="929" description="As state, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_6_dropped_orders" valueReference="930" description="As dropped_orders, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_7_i_load_a" valueReference="940" description="As i_load_a, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_7_i_load_b" valueReference="941" description="As i_load_b, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_7_i_load_c" valueReference="942" description="As i_load_c, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_7_i_filter_a" valueReference="943" description="As i_filter_a, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_7_i_filter_b" valueReference="944" description="As i_filter_b, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_7_i_filter_c" valueReference="945" description="As i_filter_c, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_7_v_dc" valueReference="946" description="As v_dc, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="filter_7_modulation_index" valueReference="947" description="As modulation_index, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_7_saturation" valueReference="948" description="As saturation, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_7_state" valueReference="949" description="As state, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_7_dropped_orders" valueReference="950" description="As dropped_orders, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_8_i_load_a" valueReference="960" description="As i_load_a, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_8_i_load_b" valueReference="961" description="As i_load_b, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_8_i_load_c" valueReference="962" description="As i_load_c, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_8_i_filter_a" valueReference="963" description="As i_filter_a, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_8_i_filter_b" valueReference="964" description="As i_filter_b, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_8_i_filter_c" valueReference="965" description="As i_filter_c, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="filter_8_v_dc" valueReference="966" description="As v_dc, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="filter_8_modulation_index" valueReference="967" description="As modulation_index, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_8_saturation" valueReference="968" description="As saturation, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_8_state" valueReference="969" description="As state, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="filter_8_dropped_orders" valueReference="970" description="As dropped_orders, for this filter" causality="local" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="grid_equivalent" valueReference="196" description="A passive network in series with grid_inductance and grid_resistance, as it is fitted to a scan: entries series, parallel, zero_series or zero_parallel, each with key=value words" causality="parameter" variability="fixed" initial="exact">
      <String start=""/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="4" dependencies=""/>
      <Unknown index="5" dependencies=""/>
      <Unknown index="6" dependencies=""/>
      <Unknown index="7" dependencies=""/>
      <Unknown index="8" dependencies=""/>
      <Unknown index="9" dependencies=""/>
      <Unknown index="10" dependencies=""/>
      <Unknown index="11" dependencies=""/>
      <Unknown index="12" dependencies=""/>
      <Unknown index="13" dependencies=""/>
      <Unknown index="14" dependencies=""/>
      <Unknown index="15" dependencies=""/>
      <Unknown index="16" dependencies=""/>
      <Unknown index="17" dependencies=""/>
      <Unknown index="18" dependencies=""/>
      <Unknown index="19" dependencies=""/>
      <Unknown index="20" dependencies=""/>
      <Unknown index="21" dependencies=""/>
      <Unknown index="22" dependencies=""/>
      <Unknown index="23" dependencies=""/>
      <Unknown index="24" dependencies=""/>
      <Unknown index="25" dependencies=""/>
      <Unknown index="26" dependencies=""/>
      <Unknown index="27" dependencies=""/>
      <Unknown index="28" dependencies=""/>
      <Unknown index="29" dependencies=""/>
      <Unknown index="30" dependencies=""/>
      <Unknown index="31" dependencies=""/>
      <Unknown index="32" dependencies=""/>
      <Unknown index="33" dependencies=""/>
      <Unknown index="34" dependencies=""/>
      <Unknown index="35" dependencies=""/>
      <Unknown index="36" dependencies=""/>
      <Unknown index="83" dependencies=""/>
      <Unknown index="84" dependencies=""/>
      <Unknown index="85" dependencies=""/>
      <Unknown index="86" dependencies=""/>
      <Unknown index="87" dependencies=""/>
      <Unknown index="88" dependencies=""/>
      <Unknown index="89" dependencies=""/>
      <Unknown index="90" dependencies=""/>
      <Unknown index="91" dependencies=""/>
      <Unknown index="109" dependencies=""/>
      <Unknown index="110" dependencies=""/>
      <Unknown index="112" dependencies=""/>
      <Unknown index="113" dependencies=""/>
      <Unknown index="114" dependencies=""/>
      <Unknown index="115" dependencies=""/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="4" dependencies="1 2 3 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="5" dependencies="1 2 3 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="6" dependencies="1 2 3 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="7" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="8" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="9" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="10" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="11" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="12" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="13" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="14" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="15" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="16" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="17" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="18" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="19" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="20" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="21" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="22" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="23" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="24" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="25" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="26" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="27" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="28" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="29" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="30" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="31" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="32" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="33" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="34" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="35" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="36" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="83" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="84" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="85" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="86" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="87" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="88" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="89" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="90" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="91" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="109" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="110" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="112" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="113" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="114" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
      <Unknown index="115" dependencies="37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 111 116 117 118 119 120 678"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
