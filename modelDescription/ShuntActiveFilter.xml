<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="ShuntActiveFilter" guid="{5dab5798-f03e-aba2-8fd6-7707bda78e07}" description="Shunt active filter with its controllers. i_mains = i_load + i_filter." version="0.1.0" license="MIT OR Apache-2.0" generationTool="saf-fmu" variableNamingConvention="flat" numberOfEventIndicators="4">
  <ModelExchange modelIdentifier="ShuntActiveFilter" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
  <CoSimulation modelIdentifier="ShuntActiveFilter" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true" canHandleVariableCommunicationStepSize="true" canInterpolateInputs="true"/>
  <UnitDefinitions>
    <Unit name="1">
      <BaseUnit/>
    </Unit>
    <Unit name="A">
      <BaseUnit A="1"/>
    </Unit>
    <Unit name="A/s">
      <BaseUnit s="-1" A="1"/>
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
    <Unit name="V/s">
      <BaseUnit kg="1" m="2" s="-4" A="-1"/>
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
    <ScalarVariable name="i_load_a" valueReference="3" description="Current from the mains into the load, phase a" causality="input" variability="continuous">
      <Real unit="A" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="i_load_b" valueReference="4" description="Current from the mains into the load, phase b" causality="input" variability="continuous">
      <Real unit="A" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="i_load_c" valueReference="5" description="Current from the mains into the load, phase c" causality="input" variability="continuous">
      <Real unit="A" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="i_filter_a" valueReference="6" description="Current from the mains into the filter, phase a" causality="output" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_filter_b" valueReference="7" description="Current from the mains into the filter, phase b" causality="output" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_filter_c" valueReference="8" description="Current from the mains into the filter, phase c" causality="output" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="v_dc" valueReference="9" description="DC-link voltage" causality="output" variability="continuous" initial="calculated">
      <Real unit="V" nominal="800" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_mains_a" valueReference="15" description="i_load + i_filter; in ShuntActiveFilter, one step late in co-simulation, phase a" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_mains_b" valueReference="16" description="i_load + i_filter; in ShuntActiveFilter, one step late in co-simulation, phase b" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="i_mains_c" valueReference="17" description="i_load + i_filter; in ShuntActiveFilter, one step late in co-simulation, phase c" causality="output" variability="continuous" initial="calculated">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="v_pcc_a" valueReference="18" description="Voltage at the coupling point, after the grid impedance, phase a" causality="output" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_pcc_b" valueReference="19" description="Voltage at the coupling point, after the grid impedance, phase b" causality="output" variability="continuous" initial="calculated">
      <Real unit="V"/>
    </ScalarVariable>
    <ScalarVariable name="v_pcc_c" valueReference="20" description="Voltage at the coupling point, after the grid impedance, phase c" causality="output" variability="continuous" initial="calculated">
      <Real unit="V"/>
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
    <ScalarVariable name="grid_inductance" valueReference="112" description="Inductance between v_mains and the coupling point, unknown to the controller" causality="parameter" variability="fixed" initial="exact">
      <Real unit="H" min="0" max="1" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="grid_resistance" valueReference="113" description="Resistance between v_mains and the coupling point, unknown to the controller" causality="parameter" variability="fixed" initial="exact">
      <Real unit="Ohm" min="0" max="1000" start="0"/>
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
    <ScalarVariable name="v_area_alpha" valueReference="60" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="V" nominal="300" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="v_area_beta" valueReference="61" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="V" nominal="300" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="v_moment_alpha" valueReference="62" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="V" nominal="300" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="v_moment_beta" valueReference="63" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="V" nominal="300" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_mains_area_alpha" valueReference="64" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_mains_area_beta" valueReference="65" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_mains_moment_alpha" valueReference="66" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_mains_moment_beta" valueReference="67" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_filter_area_alpha" valueReference="68" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_filter_area_beta" valueReference="69" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_filter_moment_alpha" valueReference="70" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_filter_moment_beta" valueReference="71" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_a" valueReference="50" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="7"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_b" valueReference="51" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="8"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_c" valueReference="52" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="9"/>
    </ScalarVariable>
    <ScalarVariable name="der_v_dc" valueReference="53" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="V/s" derivative="10"/>
    </ScalarVariable>
    <ScalarVariable name="der_v_area_alpha" valueReference="80" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="V/s" derivative="58"/>
    </ScalarVariable>
    <ScalarVariable name="der_v_area_beta" valueReference="81" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="V/s" derivative="59"/>
    </ScalarVariable>
    <ScalarVariable name="der_v_moment_alpha" valueReference="82" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="V/s" derivative="60"/>
    </ScalarVariable>
    <ScalarVariable name="der_v_moment_beta" valueReference="83" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="V/s" derivative="61"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_mains_area_alpha" valueReference="84" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="62"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_mains_area_beta" valueReference="85" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="63"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_mains_moment_alpha" valueReference="86" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="64"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_mains_moment_beta" valueReference="87" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="65"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_area_alpha" valueReference="88" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="66"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_area_beta" valueReference="89" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="67"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_moment_alpha" valueReference="90" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="68"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_moment_beta" valueReference="91" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="69"/>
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
    <ScalarVariable name="i_bridge_a" valueReference="72" description="Current from the LCL filter&apos;s capacitor into the bridge; 0 without one, phase a" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_bridge_b" valueReference="73" description="Current from the LCL filter&apos;s capacitor into the bridge; 0 without one, phase b" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_bridge_c" valueReference="74" description="Current from the LCL filter&apos;s capacitor into the bridge; 0 without one, phase c" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="v_capacitor_a" valueReference="75" description="Voltage across the LCL filter&apos;s capacitor; 0 without one, phase a" causality="local" variability="continuous" initial="calculated">
      <Real unit="V" nominal="300" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="v_capacitor_b" valueReference="76" description="Voltage across the LCL filter&apos;s capacitor; 0 without one, phase b" causality="local" variability="continuous" initial="calculated">
      <Real unit="V" nominal="300" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="v_capacitor_c" valueReference="77" description="Voltage across the LCL filter&apos;s capacitor; 0 without one, phase c" causality="local" variability="continuous" initial="calculated">
      <Real unit="V" nominal="300" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_mains_area_zero" valueReference="230" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_filter_area_zero" valueReference="231" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_mains_moment_zero" valueReference="232" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="i_filter_moment_zero" valueReference="233" description="Integral inside the measurement filter, cleared at each tick" causality="local" variability="continuous" initial="calculated">
      <Real unit="A" nominal="10" reinit="true"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_bridge_a" valueReference="92" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="104"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_bridge_b" valueReference="93" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="105"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_bridge_c" valueReference="94" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="106"/>
    </ScalarVariable>
    <ScalarVariable name="der_v_capacitor_a" valueReference="95" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="V/s" derivative="107"/>
    </ScalarVariable>
    <ScalarVariable name="der_v_capacitor_b" valueReference="96" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="V/s" derivative="108"/>
    </ScalarVariable>
    <ScalarVariable name="der_v_capacitor_c" valueReference="97" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="V/s" derivative="109"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_mains_area_zero" valueReference="234" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="110"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_area_zero" valueReference="235" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="111"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_mains_moment_zero" valueReference="236" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="112"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_moment_zero" valueReference="237" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="113"/>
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
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="7" dependencies=""/>
      <Unknown index="8" dependencies=""/>
      <Unknown index="9" dependencies=""/>
      <Unknown index="10" dependencies=""/>
      <Unknown index="11" dependencies="4 7"/>
      <Unknown index="12" dependencies="5 8"/>
      <Unknown index="13" dependencies="6 9"/>
      <Unknown index="14" dependencies="1"/>
      <Unknown index="15" dependencies="2"/>
      <Unknown index="16" dependencies="3"/>
      <Unknown index="17" dependencies=""/>
      <Unknown index="18" dependencies=""/>
      <Unknown index="19" dependencies=""/>
      <Unknown index="20" dependencies=""/>
      <Unknown index="21" dependencies=""/>
      <Unknown index="86" dependencies="7 8 9 10 104 105 106"/>
      <Unknown index="124" dependencies=""/>
      <Unknown index="125" dependencies=""/>
      <Unknown index="127" dependencies=""/>
      <Unknown index="128" dependencies=""/>
      <Unknown index="129" dependencies=""/>
      <Unknown index="130" dependencies=""/>
    </Outputs>
    <Derivatives>
      <Unknown index="70"/>
      <Unknown index="71"/>
      <Unknown index="72"/>
      <Unknown index="73"/>
      <Unknown index="74"/>
      <Unknown index="75"/>
      <Unknown index="76"/>
      <Unknown index="77"/>
      <Unknown index="78"/>
      <Unknown index="79"/>
      <Unknown index="80"/>
      <Unknown index="81"/>
      <Unknown index="82"/>
      <Unknown index="83"/>
      <Unknown index="84"/>
      <Unknown index="85"/>
      <Unknown index="114"/>
      <Unknown index="115"/>
      <Unknown index="116"/>
      <Unknown index="117"/>
      <Unknown index="118"/>
      <Unknown index="119"/>
      <Unknown index="120"/>
      <Unknown index="121"/>
      <Unknown index="122"/>
      <Unknown index="123"/>
    </Derivatives>
    <InitialUnknowns>
      <Unknown index="7" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="8" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="9" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="10" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="11" dependencies="4 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="12" dependencies="5 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="13" dependencies="6 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="14" dependencies="1 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="15" dependencies="2 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="16" dependencies="3 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="17" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="18" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="19" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="20" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="21" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="58" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="59" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="60" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="61" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="62" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="63" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="64" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="65" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="66" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="67" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="68" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="69" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="70"/>
      <Unknown index="71"/>
      <Unknown index="72"/>
      <Unknown index="73"/>
      <Unknown index="74"/>
      <Unknown index="75"/>
      <Unknown index="76"/>
      <Unknown index="77"/>
      <Unknown index="78"/>
      <Unknown index="79"/>
      <Unknown index="80"/>
      <Unknown index="81"/>
      <Unknown index="82"/>
      <Unknown index="83"/>
      <Unknown index="84"/>
      <Unknown index="85"/>
      <Unknown index="86" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="104" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="105" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="106" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="107" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="108" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="109" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="110" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="111" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="112" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="113" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="114"/>
      <Unknown index="115"/>
      <Unknown index="116"/>
      <Unknown index="117"/>
      <Unknown index="118"/>
      <Unknown index="119"/>
      <Unknown index="120"/>
      <Unknown index="121"/>
      <Unknown index="122"/>
      <Unknown index="123"/>
      <Unknown index="124" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="125" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="127" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="128" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="129" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
      <Unknown index="130" dependencies="22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 126"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
