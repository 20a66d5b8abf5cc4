package SafFmu "A three-phase shunt active filter, from the FMUs of saf-fmu"
  extends Modelica.Icons.Package;

  partial model PartialFilter "A current source beside the load, between two plugs"
@PARAMETERS@
    parameter Real lag(unit = "s", min = 1e-9) = 1e-6
      "Delays an imported FMU's currents, which takes it out of an algebraic loop. Filter ignores it"
      annotation(Dialog(tab = "Advanced", group = "Coupling"));
    parameter Real shunt_resistance(unit = "Ohm") = 225*mains_amplitude/current_limit
      "To ground, so that an inductor can feed an imported FMU. It draws 0.44 % of current_limit. Filter ignores it"
      annotation(Dialog(tab = "Advanced", group = "Coupling"));

    Modelica.Electrical.Polyphase.Interfaces.PositivePlug mains(m = 3) "Towards the supply"
      annotation(Placement(transformation(extent = {{-110, -10}, {-90, 10}})));
    Modelica.Electrical.Polyphase.Interfaces.NegativePlug load(m = 3) "Towards the load whose current the filter senses"
      annotation(Placement(transformation(extent = {{90, -10}, {110, 10}})));

    Real i_filter[3](each unit = "A", each start = 0, each fixed = true) "From the mains into the filter";
    Real v_dc(unit = "V") "DC-link voltage";
    Real state "0 waiting, 1 precharge, 2 running, 3 tripped";
    Real saturation "What limits the filter, as a sum: 1 bridge voltage, 2 current, 4 DC-link band";
  protected
    Real i_shunt[3](each unit = "A") = mains.pin.v/shunt_resistance;
  equation
    mains.pin.v = load.pin.v;
    mains.pin.i = -load.pin.i + i_filter + i_shunt;
    annotation(Icon(graphics = {
      Line(points = {{-90, 0}, {90, 0}}, color = {0, 0, 255}),
      Line(points = {{-20, 0}, {-20, -30}}, color = {0, 0, 255}),
      Ellipse(extent = {{40, 10}, {60, -10}}, lineColor = {0, 0, 127}),
      Line(points = {{50, -10}, {50, -60}, {20, -60}}, color = {0, 0, 127}, pattern = LinePattern.Dash),
      Rectangle(extent = {{-60, -30}, {20, -90}}, lineColor = {0, 0, 255}, fillColor = {255, 255, 255}, fillPattern = FillPattern.Solid),
      Line(points = {{-52, -60}, {-44, -44}, {-36, -72}, {-28, -52}, {-20, -60}, {-12, -68}, {-4, -48}, {4, -76}, {12, -60}}, color = {0, 0, 255}),
      Line(points = {{-80, 26}, {-70, 46}, {-60, 46}, {-50, 26}, {-40, 6}, {-30, 6}, {-20, 26}}, color = {0, 127, 0}, smooth = Smooth.Bezier),
      Line(points = {{20, 30}, {25, 30}, {25, 44}, {45, 44}, {45, 30}, {55, 30}, {55, 16}, {75, 16}, {75, 30}, {80, 30}}, color = {191, 0, 0}),
      Text(extent = {{-150, 100}, {150, 60}}, textColor = {0, 0, 255}, textString = "%name")}));
  end PartialFilter;

  model Filter "The whole filter, from one FMU. It needs no lag and no shunt"
    extends PartialFilter(i_filter(each fixed = false), i_shunt = zeros(3));
    // A whole fraction of the sample period. An LCL filter rounds the bus's edges, so it does with a longer step.
    parameter Real norton_step(unit = "s", min = 1e-7, max = 1e-3) = 1/sample_rate/max(
      if switching == 1 then 10 else 1,
      ceil((if ripple_capacitance > 0 then 20e3 else 100e3)/sample_rate))
      "The circuit and the FMU exchange values this often. A shorter step follows sharper edges, and takes longer"
      annotation(Dialog(tab = "Advanced", group = "Coupling"));
    parameter Boolean clocked = false
      "Takes the steps on a clock, which spares the solver a restart at each. Not for euler or rungekutta"
      annotation(Evaluate = true, Dialog(tab = "Advanced", group = "Coupling"));
    Internal.NortonFilter saf(
      norton_step = norton_step, clocked = clocked,@FILTER@);
  equation
    {saf.v_mains_a, saf.v_mains_b, saf.v_mains_c} = mains.pin.v;
    {saf.i_load_a, saf.i_load_b, saf.i_load_c} = -load.pin.i;
    i_filter = {saf.i_filter_a, saf.i_filter_b, saf.i_filter_c};
    v_dc = saf.v_dc;
    state = saf.state;
    saturation = saf.saturation;
  end Filter;

  model PlantAndController "The same from two FMUs, which import.mos loads. Copy it to put in your own plant or controller"
    extends PartialFilter(v_dc(start = v_dc_start, fixed = true));
    SafPlant_me_FMU plant(@PLANT@);
    SafController_me_FMU controller(@CONTROLLER@);
  equation
    {plant.v_mains_a, plant.v_mains_b, plant.v_mains_c} = mains.pin.v;
    {controller.v_mains_a, controller.v_mains_b, controller.v_mains_c} = mains.pin.v;
    {controller.i_load_a, controller.i_load_b, controller.i_load_c} = -load.pin.i;
    lag*der(i_filter) + i_filter = {plant.i_filter_a, plant.i_filter_b, plant.i_filter_c};
    lag*der(v_dc) + v_dc = plant.v_dc;
    {controller.i_filter_a, controller.i_filter_b, controller.i_filter_c} = i_filter;
    controller.v_dc = v_dc;
    connect(controller.duty_a, plant.duty_a);
    connect(controller.duty_b, plant.duty_b);
    connect(controller.duty_c, plant.duty_c);
    connect(controller.gates_on, plant.gates_on);
    state = controller.state;
    saturation = controller.saturation;
  end PlantAndController;

@EXAMPLES@

@INTERNAL@

  annotation(version = "@VERSION@", uses(Modelica(version = "4.0.0")));
end SafFmu;
