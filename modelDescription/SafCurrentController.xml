<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="SafCurrentController" guid="{87e9fbae-c50a-d044-64a0-7de21037996c}" description="Internal-model current controller of a shunt active filter, without the DC-link loop." version="0.1.0" license="MIT OR Apache-2.0" generationTool="saf-fmu" variableNamingConvention="flat" numberOfEventIndicators="1">
  <ModelExchange modelIdentifier="SafCurrentController" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
  <CoSimulation modelIdentifier="SafCurrentController" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true" canHandleVariableCommunicationStepSize="true" canInterpolateInputs="true"/>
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
    <ScalarVariable name="i_filter_a" valueReference="6" description="Current from the mains into the filter, phase a" causality="input" variability="continuous">
      <Real unit="A" nominal="10" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="i_filter_b" valueReference="7" description="Current from the mains into the filter, phase b" causality="input" variability="continuous">
      <Real unit="A" nominal="10" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="i_filter_c" valueReference="8" description="Current from the mains into the filter, phase c" causality="input" variability="continuous">
      <Real unit="A" nominal="10" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="v_dc" valueReference="9" description="DC-link voltage" causality="input" variability="continuous">
      <Real unit="V" nominal="800" start="800"/>
    </ScalarVariable>
    <ScalarVariable name="duty_a" valueReference="10" description="Share of the PWM period with the upper switch on, 0 to 1, phase a" causality="output" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="duty_b" valueReference="11" description="Share of the PWM period with the upper switch on, 0 to 1, phase b" causality="output" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="duty_c" valueReference="12" description="Share of the PWM period with the upper switch on, 0 to 1, phase c" causality="output" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="gates_on" valueReference="13" description="1 while the bridge switches; 0 leaves only its diodes" causality="output" variability="continuous" initial="calculated">
      <Real unit="1"/>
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
    <ScalarVariable name="p_charge" valueReference="14" description="Power to draw from the mains for the DC link" causality="input" variability="continuous">
      <Real unit="W" start="0"/>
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
    <ScalarVariable name="der_v_area_alpha" valueReference="80" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="V/s" derivative="49"/>
    </ScalarVariable>
    <ScalarVariable name="der_v_area_beta" valueReference="81" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="V/s" derivative="50"/>
    </ScalarVariable>
    <ScalarVariable name="der_v_moment_alpha" valueReference="82" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="V/s" derivative="51"/>
    </ScalarVariable>
    <ScalarVariable name="der_v_moment_beta" valueReference="83" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="V/s" derivative="52"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_mains_area_alpha" valueReference="84" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="53"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_mains_area_beta" valueReference="85" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="54"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_mains_moment_alpha" valueReference="86" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="55"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_mains_moment_beta" valueReference="87" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="56"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_area_alpha" valueReference="88" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="57"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_area_beta" valueReference="89" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="58"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_moment_alpha" valueReference="90" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="59"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_moment_beta" valueReference="91" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="60"/>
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
    <ScalarVariable name="der_i_mains_area_zero" valueReference="234" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="85"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_area_zero" valueReference="235" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="86"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_mains_moment_zero" valueReference="236" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="87"/>
    </ScalarVariable>
    <ScalarVariable name="der_i_filter_moment_zero" valueReference="237" description="Time derivative of a state" causality="local" variability="continuous" initial="calculated">
      <Real unit="A/s" derivative="88"/>
    </ScalarVariable>
    <ScalarVariable name="dropped_orders" valueReference="42" description="How many orders are left alone now, because the filter fed an oscillation at or beside them" causality="output" variability="continuous" initial="calculated">
      <Real unit="1"/>
    </ScalarVariable>
    <ScalarVariable name="dropped_frequency" valueReference="43" description="That of the last such oscillation, while orders are dropped; otherwise 0" causality="output" variability="continuous" initial="calculated">
      <Real unit="Hz"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="11" dependencies=""/>
      <Unknown index="12" dependencies=""/>
      <Unknown index="13" dependencies=""/>
      <Unknown index="14" dependencies=""/>
      <Unknown index="15" dependencies=""/>
      <Unknown index="16" dependencies=""/>
      <Unknown index="17" dependencies=""/>
      <Unknown index="18" dependencies=""/>
      <Unknown index="19" dependencies=""/>
      <Unknown index="93" dependencies=""/>
      <Unknown index="94" dependencies=""/>
    </Outputs>
    <Derivatives>
      <Unknown index="61"/>
      <Unknown index="62"/>
      <Unknown index="63"/>
      <Unknown index="64"/>
      <Unknown index="65"/>
      <Unknown index="66"/>
      <Unknown index="67"/>
      <Unknown index="68"/>
      <Unknown index="69"/>
      <Unknown index="70"/>
      <Unknown index="71"/>
      <Unknown index="72"/>
      <Unknown index="89"/>
      <Unknown index="90"/>
      <Unknown index="91"/>
      <Unknown index="92"/>
    </Derivatives>
    <InitialUnknowns>
      <Unknown index="11" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="12" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="13" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="14" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="15" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="16" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="17" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="18" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="19" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="49" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="50" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="51" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="52" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="53" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="54" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="55" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="56" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="57" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="58" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="59" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="60" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="61"/>
      <Unknown index="62"/>
      <Unknown index="63"/>
      <Unknown index="64"/>
      <Unknown index="65"/>
      <Unknown index="66"/>
      <Unknown index="67"/>
      <Unknown index="68"/>
      <Unknown index="69"/>
      <Unknown index="70"/>
      <Unknown index="71"/>
      <Unknown index="72"/>
      <Unknown index="85" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="86" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="87" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="88" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="89"/>
      <Unknown index="90"/>
      <Unknown index="91"/>
      <Unknown index="92"/>
      <Unknown index="93" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
      <Unknown index="94" dependencies="20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 73 74 75 76 77 78 79 80 81 82 83 84"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
