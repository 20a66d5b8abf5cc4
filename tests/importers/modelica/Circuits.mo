package Circuits "Users' circuits around the filter, unlike those of its examples"
  import P = Modelica.Electrical.Polyphase;
  import A = Modelica.Electrical.Analog;

  model Rectifier "A diode bridge on 33 Ohm, behind a filter"
    replaceable SafFmu.Filter filter constrainedby SafFmu.PartialFilter;
    Modelica.Electrical.PowerConverters.ACDC.DiodeBridge2mPulse bridge;
    A.Basic.Resistor resistor(R = 33);
    P.Interfaces.PositivePlug plug;
    output Real i_mains[3] = filter.mains.pin.i;
  equation
    connect(plug, filter.mains);
    connect(filter.load, bridge.ac);
    connect(bridge.dc_p, resistor.p);
    connect(bridge.dc_n, resistor.n);
  end Rectifier;

  partial model Supplied "By a source whose star is still open"
    extends Rectifier;
    P.Sources.CosineVoltage source(V = fill(310, 3), f = fill(50, 3));
    P.Basic.Star star;
    A.Basic.Ground ground;
  equation
    connect(source.plug_n, star.plug_p);
  end Supplied;

  model Stiff "No impedance at all"
    extends Supplied;
  equation
    connect(star.pin_n, ground.p);
    connect(source.plug_p, filter.mains);
  end Stiff;

  model IsolatedNeutral "Nothing is grounded"
    extends Supplied;
    P.Basic.Inductor grid(L = fill(0.5e-3, 3), i(each start = 0, each fixed = true));
  equation
    connect(source.plug_p, grid.plug_p);
    connect(grid.plug_n, filter.mains);
  end IsolatedNeutral;

  model Drive "The README's site, with whichever filter saf build has written"
    extends SafFmu.Examples.DriveSite(leakage(i(each fixed = true)));
    sized_filter filter;
  equation
    connect(leakage.plug_n, filter.mains);
    connect(filter.load, line.plug_p);
  end Drive;

  model ClockedDrive
    extends Drive(filter(clocked = true));
  end ClockedDrive;

  model ClockedStiff
    extends Stiff(filter(clocked = true));
  end ClockedStiff;

  model DriveAndBank "The bank is on the supply's side of the sensor"
    extends Drive;
    P.Basic.Resistor bankResistor;
    P.Basic.Capacitor bank(v(each start = 0, each fixed = true));
  equation
    connect(leakage.plug_n, bankResistor.plug_p);
    connect(bankResistor.plug_n, bank.plug_p);
    connect(bank.plug_n, star.plug_p);
  end DriveAndBank;

  model TwoFilters "A second feeder, whose filter has other hardware, orders and steps"
    extends Drive;
    Rectifier second(filter(mains_amplitude = 326.6, sample_rate = 7000, harmonics = "5,7"));
    output Real i_first[3] = filter.mains.pin.i;
  equation
    connect(leakage.plug_n, second.plug);
  end TwoFilters;

  model NeutralLoad "Unequal resistors, and a third harmonic. That current starts at its peak, and the grid's at 0"
    P.Sources.CosineVoltage source(V = fill(310, 3), f = fill(50, 3));
    P.Basic.Star star;
    A.Basic.Ground ground;
    P.Basic.Resistor copper(R = fill(0.05, 3));
    P.Basic.Inductor grid(L = fill(1e-3, 3), i(each start = 0, each fixed = true));
    SafFmu.Filter filter(check_sensor = 0) "Phase c has no fundamental, which would look like an open sensor";
    model Load
      P.Interfaces.PositivePlug plug;
    equation
      plug.pin.i = plug.pin.v ./ {10, 20, 1e6} + fill(8*cos(300*acos(-1)*time), 3);
    end Load;
    Load load;
    output Real i_mains[3] = grid.i;
  equation
    connect(source.plug_n, star.plug_p);
    connect(star.pin_n, ground.p);
    connect(source.plug_p, copper.plug_p);
    connect(copper.plug_n, grid.plug_p);
    connect(grid.plug_n, filter.mains);
    connect(filter.load, load.plug);
  end NeutralLoad;

  model Watched "Notes when the filter comes on"
    parameter Boolean clocked = false;
    extends Drive(filter(enable_time = 0.1, clocked = clocked));
    discrete output Real running_since(start = 0, fixed = true);
  equation
    when filter.state > 1.5 then
      running_since = time;
    end when;
  end Watched;

  model FirstRelease "Uses what the first release's Filter had, when it held an imported FMU"
    model Extended
      extends SafFmu.Filter(lag = 2e-6, shunt_resistance = 500, saf(enable_time = 0.1));
      Modelica.Blocks.Interfaces.RealOutput order;
    equation
      connect(saf.phase_order, order);
    end Extended;
    extends Stiff(redeclare Extended filter);
    output Real frequency = filter.saf.frequency, order = filter.order, inductance = filter.saf.inductance;
    output Real i_sum = filter.saf.i_mains_a, saturation = filter.saturation;
  end FirstRelease;
end Circuits;
