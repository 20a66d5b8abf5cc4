  package Examples "Plot i_mains against i_load. The gates come on in the second period"
    extends Modelica.Icons.ExamplesPackage;

    partial model Site "310 V peak at 50 Hz behind 0.1 mH, and a diode bridge on 33 Ohm"
      Modelica.Electrical.Polyphase.Sources.SineVoltage source(V = fill(310, 3), f = fill(50, 3))
        annotation(Placement(transformation(origin = {-80, -10}, extent = {{-10, -10}, {10, 10}}, rotation = 270)));
      Modelica.Electrical.Polyphase.Basic.Star star
        annotation(Placement(transformation(origin = {-80, -40}, extent = {{-10, -10}, {10, 10}}, rotation = 270)));
      Modelica.Electrical.Analog.Basic.Ground ground
        annotation(Placement(transformation(extent = {{-90, -80}, {-70, -60}})));
      Modelica.Electrical.Polyphase.Basic.Resistor gridResistor(R = fill(0.02, 3))
        annotation(Placement(transformation(extent = {{-70, 10}, {-50, 30}})));
      Modelica.Electrical.Polyphase.Basic.Inductor gridInductor(L = fill(0.1e-3, 3), i(each start = 0, each fixed = true))
        annotation(Placement(transformation(extent = {{-40, 10}, {-20, 30}})));
      Modelica.Electrical.PowerConverters.ACDC.DiodeBridge2mPulse bridge
        annotation(Placement(transformation(extent = {{40, 10}, {60, 30}})));
      Modelica.Electrical.Analog.Basic.Resistor dcResistor(R = 33)
        annotation(Placement(transformation(origin = {80, 20}, extent = {{-10, -10}, {10, 10}}, rotation = 270)));
      output Real i_mains(unit = "A") = gridResistor.i[1];
      output Real i_load(unit = "A") = bridge.ac.pin[1].i;
    equation
      connect(source.plug_n, star.plug_p)
        annotation(Line(points = {{-80, -20}, {-80, -30}}, color = {0, 0, 255}));
      connect(star.pin_n, ground.p)
        annotation(Line(points = {{-80, -50}, {-80, -60}}, color = {0, 0, 255}));
      connect(source.plug_p, gridResistor.plug_p)
        annotation(Line(points = {{-80, 0}, {-80, 20}, {-70, 20}}, color = {0, 0, 255}));
      connect(gridResistor.plug_n, gridInductor.plug_p)
        annotation(Line(points = {{-50, 20}, {-40, 20}}, color = {0, 0, 255}));
      connect(bridge.dc_p, dcResistor.p)
        annotation(Line(points = {{60, 26}, {66, 26}, {66, 30}, {80, 30}}, color = {0, 0, 255}));
      connect(bridge.dc_n, dcResistor.n)
        annotation(Line(points = {{60, 14}, {66, 14}, {66, 10}, {80, 10}}, color = {0, 0, 255}));
    end Site;

    model Bridge "The filter, averaged, before a diode bridge"
      extends Modelica.Icons.Example;
      extends Site;
      SafFmu.Filter filter
        annotation(Placement(transformation(extent = {{0, 10}, {20, 30}})));
      output Real v_dc(unit = "V") = filter.v_dc;
    equation
      connect(gridInductor.plug_n, filter.mains)
        annotation(Line(points = {{-20, 20}, {0, 20}}, color = {0, 0, 255}));
      connect(filter.load, bridge.ac)
        annotation(Line(points = {{20, 20}, {40, 20}}, color = {0, 0, 255}));
      annotation(
        experiment(StopTime = 0.3, Interval = 2e-5, Tolerance = 1e-4),
        __OpenModelica_simulationFlags(s = "cvode", noEventEmit = "()"));
    end Bridge;

    model SwitchedBridge "The same with PWM"
      extends Bridge(filter(switching = 1));
      annotation(
        experiment(StopTime = 0.3, Interval = 2e-5, Tolerance = 1e-4),
        __OpenModelica_simulationFlags(s = "cvode", noEventEmit = "()"));
    end SwitchedBridge;

    model BridgeWithParts "Plant and controller at 7 kHz, for four orders"
      extends Modelica.Icons.Example;
      extends Site;
      SafFmu.PlantAndController filter(sample_rate = 7000, harmonics = "5,7,11,13")
        annotation(Placement(transformation(extent = {{0, 10}, {20, 30}})));
      output Real v_dc(unit = "V") = filter.v_dc;
    equation
      connect(gridInductor.plug_n, filter.mains)
        annotation(Line(points = {{-20, 20}, {0, 20}}, color = {0, 0, 255}));
      connect(filter.load, bridge.ac)
        annotation(Line(points = {{20, 20}, {40, 20}}, color = {0, 0, 255}));
      annotation(
        experiment(StopTime = 0.3, Interval = 2e-5, Tolerance = 1e-4),
        __OpenModelica_simulationFlags(s = "cvode", noEventEmit = "()"),
        __OpenModelica_commandLineOptions = "--allowNonStandardModelica=reinitInAlgorithms");
    end BridgeWithParts;

    partial model DriveSite "400 V from 250 kVA, a 160 kW drive with a 3 % reactor, and 50 kW of motors"
      parameter Real impedance_percent = 6 "Of the transformer. 24, 6 and 1.2 are short-circuit ratios of 5, 20 and 100";
      final parameter Real resistance(unit = "Ohm") = 400^2/250e3*impedance_percent/100/sqrt(1 + 6^2) "X/R is 6";
      Modelica.Electrical.Polyphase.Sources.CosineVoltage source(V = fill(326.6, 3), f = fill(50, 3))
        annotation(Placement(transformation(origin = {-130, -10}, extent = {{-10, -10}, {10, 10}}, rotation = 270)));
      Modelica.Electrical.Polyphase.Basic.Star star
        annotation(Placement(transformation(origin = {-130, -50}, extent = {{-10, -10}, {10, 10}}, rotation = 270)));
      Modelica.Electrical.Analog.Basic.Ground ground
        annotation(Placement(transformation(extent = {{-140, -90}, {-120, -70}})));
      Modelica.Electrical.Polyphase.Basic.Resistor copper(R = fill(resistance, 3))
        annotation(Placement(transformation(extent = {{-120, 10}, {-100, 30}})));
      Modelica.Electrical.Polyphase.Basic.Inductor leakage(L = fill(6*resistance/314.159265, 3), i(each start = 0))
        annotation(Placement(transformation(extent = {{-90, 10}, {-70, 30}})));
      Modelica.Electrical.Polyphase.Basic.Resistor line(R = fill(0.002, 3))
        annotation(Placement(transformation(extent = {{0, 10}, {20, 30}})));
      // Without stateSelect here and on the link, OpenModelica takes a diode's variables as states, and CVODE can fail.
      Modelica.Electrical.Polyphase.Basic.Inductor reactor(L = fill(95.494e-6, 3),
        i(each start = 0, fixed = {true, true, false}, stateSelect = {StateSelect.always, StateSelect.always, StateSelect.default}))
        annotation(Placement(transformation(extent = {{30, 10}, {50, 30}})));
      Modelica.Electrical.PowerConverters.ACDC.DiodeBridge2mPulse bridge
        annotation(Placement(transformation(extent = {{60, 10}, {80, 30}})));
      Modelica.Electrical.Analog.Basic.Capacitor link(C = 12e-3, v(start = 540, fixed = true, stateSelect = StateSelect.always))
        annotation(Placement(transformation(origin = {100, 20}, extent = {{-10, -10}, {10, 10}}, rotation = 270)));
      Modelica.Electrical.Analog.Basic.Resistor inverter(R = 1.769)
        annotation(Placement(transformation(origin = {130, 20}, extent = {{-10, -10}, {10, 10}}, rotation = 270)));
      Modelica.Electrical.Polyphase.Basic.Resistor motorResistor(R = fill(2.592, 3))
        annotation(Placement(transformation(origin = {-10, -10}, extent = {{-10, -10}, {10, 10}}, rotation = 270)));
      Modelica.Electrical.Polyphase.Basic.Inductor motorInductor(L = fill(3.996e-3, 3), i(each start = 0, each fixed = true))
        annotation(Placement(transformation(origin = {-40, -30}, extent = {{-10, -10}, {10, 10}}, rotation = 180)));
      output Real v_bus[3](each unit = "V") = leakage.plug_n.pin.v;
      output Real i_mains[3](each unit = "A") = copper.i;
      output Real i_load[3](each unit = "A") = line.i + motorResistor.i;
    equation
      connect(source.plug_n, star.plug_p)
        annotation(Line(points = {{-130, -20}, {-130, -40}}, color = {0, 0, 255}));
      connect(star.pin_n, ground.p)
        annotation(Line(points = {{-130, -60}, {-130, -70}}, color = {0, 0, 255}));
      connect(source.plug_p, copper.plug_p)
        annotation(Line(points = {{-130, 0}, {-130, 20}, {-120, 20}}, color = {0, 0, 255}));
      connect(copper.plug_n, leakage.plug_p)
        annotation(Line(points = {{-100, 20}, {-90, 20}}, color = {0, 0, 255}));
      connect(line.plug_n, reactor.plug_p)
        annotation(Line(points = {{20, 20}, {30, 20}}, color = {0, 0, 255}));
      connect(reactor.plug_n, bridge.ac)
        annotation(Line(points = {{50, 20}, {60, 20}}, color = {0, 0, 255}));
      connect(bridge.dc_p, link.p)
        annotation(Line(points = {{80, 26}, {86, 26}, {86, 30}, {100, 30}}, color = {0, 0, 255}));
      connect(bridge.dc_n, link.n)
        annotation(Line(points = {{80, 14}, {86, 14}, {86, 10}, {100, 10}}, color = {0, 0, 255}));
      connect(link.p, inverter.p)
        annotation(Line(points = {{100, 30}, {130, 30}}, color = {0, 0, 255}));
      connect(link.n, inverter.n)
        annotation(Line(points = {{100, 10}, {130, 10}}, color = {0, 0, 255}));
      connect(line.plug_p, motorResistor.plug_p)
        annotation(Line(points = {{0, 20}, {-10, 20}, {-10, 0}}, color = {0, 0, 255}));
      connect(motorResistor.plug_n, motorInductor.plug_p)
        annotation(Line(points = {{-10, -20}, {-10, -30}, {-30, -30}}, color = {0, 0, 255}));
      connect(motorInductor.plug_n, star.plug_p)
        annotation(Line(points = {{-50, -30}, {-130, -30}, {-130, -40}}, color = {0, 0, 255}));
      annotation(Diagram(coordinateSystem(extent = {{-150, -100}, {150, 60}})));
    end DriveSite;

    model SizedFilter "That site with the filter that saf size designs for it, of typical parts"
      extends Modelica.Icons.Example;
      extends DriveSite(leakage(i(each fixed = true)));
      SafFmu.Filter filter(
        clocked = true, mains_amplitude = 326.6, current_limit = 570,
        inductance = 43e-6, resistance = 1.6e-3,
        ripple_capacitance = 150e-6, damping_resistance = 0.16, coupling_inductance = 15e-6,
        capacitance = 4.1e-3, v_dc_min = 678, v_dc_max = 872, v_dc_start = 781,
        sensor_lag = 3.2e-6, sensor_gain = 0.99, sensor_offset = 2.015, sensor_noise = 0.8061, sensor_resolution = 0.5904,
        on_voltage = 0.9, on_resistance = 2.447e-3, switching_energy = 0.1558, switching_test_current = 570)
        annotation(Placement(transformation(extent = {{-50, 10}, {-30, 30}})));
      output Real v_dc(unit = "V") = filter.v_dc;
    equation
      connect(leakage.plug_n, filter.mains)
        annotation(Line(points = {{-70, 20}, {-50, 20}}, color = {0, 0, 255}));
      connect(filter.load, line.plug_p)
        annotation(Line(points = {{-30, 20}, {0, 20}}, color = {0, 0, 255}));
      annotation(
        experiment(StopTime = 0.5, Interval = 5e-5, Tolerance = 1e-4),
        __OpenModelica_simulationFlags(s = "cvode", noEventEmit = "()"));
    end SizedFilter;
  end Examples;
