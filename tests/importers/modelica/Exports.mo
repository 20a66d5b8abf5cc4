// Models that OpenModelica exports as FMUs, for `saf check`. They need no library.

model Lag "A feed-through beside a first-order lag"
  input Real u(start = 1);
  output Real y;
  output Real filtered;
  parameter Real T = 0.2;
  Real x(start = 0, fixed = true);
equation
  T * der(x) = u - x;
  y = x + 2 * u;
  filtered = x;
  annotation(experiment(StopTime = 1, Interval = 0.002));
end Lag;

model Ball "State events that make a state jump"
  output Real h(start = 1, fixed = true);
  output Real v(start = 0, fixed = true);
  output Integer bounces(start = 0, fixed = true);
equation
  der(h) = v;
  der(v) = -9.81;
  when h < 0 then
    reinit(v, -0.8 * pre(v));
    bounces = pre(bounces) + 1;
  end when;
  annotation(experiment(StopTime = 2, Interval = 0.002));
end Ball;

model Regulator "A sampled controller on a nonlinear load, with inputs of three types"
  input Real setpoint(start = 5);
  input Boolean enabled(start = true);
  input Integer tap(start = 1, min = 1, max = 3);
  output Real current(start = 0, fixed = true);
  output Real drop;
  output Boolean limited;
  discrete Real voltage(start = 0, fixed = true);
equation
  when sample(0, 0.01) then
    voltage = if enabled then pre(voltage) + 0.2 * (setpoint - current) else 0;
  end when;
  drop + 0.01 * drop ^ 3 = tap * current;
  0.05 * der(current) = voltage - drop;
  limited = current > 4.5;
  annotation(experiment(StopTime = 1, Interval = 0.001));
end Regulator;
