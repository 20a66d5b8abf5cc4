  package Internal "How Filter runs its FMU. These classes may change in any release"
    extends Modelica.Icons.InternalPackage;

    class Instance "A co-simulation FMU"
      extends ExternalObject;

      function constructor
        input String folder "Of the unpacked FMU";
        input String identifier;
        input String guid;
        input String name "For messages";
        output Instance instance;
        external "C" instance = saf_open(folder, identifier, guid, name)
          annotation(Include = "#include \"saf_fmu.c\"", IncludeDirectory = "modelica://SafFmu/Resources/Include");
      end constructor;

      function destructor
        input Instance instance;
        external "C" saf_close(instance)
          annotation(Include = "#include \"saf_fmu.c\"", IncludeDirectory = "modelica://SafFmu/Resources/Include");
      end destructor;
    end Instance;

    impure function initialize "Sets the parameters, and gives the first outputs"
      input Instance instance;
      input Real start_time;
      input Integer real_references[:];
      input Real reals[size(real_references, 1)];
      input Integer integer_references[:];
      input Integer integers[size(integer_references, 1)];
      input Integer string_references[:];
      input String strings[size(string_references, 1)];
      input Integer output_references[:];
      output Real outputs[size(output_references, 1)];
      external "C" saf_initialize(instance, start_time,
        real_references, reals, size(reals, 1),
        integer_references, integers, size(integers, 1),
        string_references, strings, size(strings, 1),
        output_references, outputs, size(outputs, 1))
        annotation(Include = "#include \"saf_fmu.c\"", IncludeDirectory = "modelica://SafFmu/Resources/Include");
    end initialize;

    impure function advance "Sets the inputs, and gives the outputs one step later"
      input Instance instance;
      input Real now;
      input Real step;
      input Integer input_references[:];
      input Real inputs[size(input_references, 1)];
      input Integer output_references[:];
      output Real outputs[size(output_references, 1)];
      external "C" saf_step(instance, now, step,
        input_references, inputs, size(inputs, 1),
        output_references, outputs, size(outputs, 1))
        annotation(Include = "#include \"saf_fmu.c\"", IncludeDirectory = "modelica://SafFmu/Resources/Include");
    end advance;

    impure function ramp "Lets the source go from its last end value to these currents, over the step that begins now"
      input Instance instance;
      input Real now;
      input Real step;
      input Real currents[3];
      external "C" saf_ramp(instance, now, step, currents)
        annotation(Include = "#include \"saf_fmu.c\"", IncludeDirectory = "modelica://SafFmu/Resources/Include");
    end ramp;

    function source "One phase's current on that ramp"
      input Instance instance;
      input Integer phase;
      input Real now;
      input Real after "Only makes the tool find this first";
      output Real current;
      external "C" current = saf_source(instance, phase, now)
        annotation(Include = "#include \"saf_fmu.c\"", IncludeDirectory = "modelica://SafFmu/Resources/Include");
    end source;

    function held "An output, as the last step has left it"
      input Instance instance;
      input Integer reference;
      input Real now "Only makes the tool ask again";
      input Real after "Only makes the tool find this first";
      output Real value;
      external "C" value = saf_output(instance, reference)
        annotation(Include = "#include \"saf_fmu.c\"", IncludeDirectory = "modelica://SafFmu/Resources/Include");
    end held;

    impure function exchange "Takes the FMU's step that begins now, and hands its Norton current to the source"
      input Instance instance;
      input Real now;
      input Real step;
      input Real v[3];
      input Real i_load[3];
      input Real g;
      input Real g_excess "The part of g that the circuit does not hold for the zero sequence";
      input Boolean is_first;
      output Boolean done;
    protected
      constant Integer input_references[:] = {@INPUT_REFERENCES@} "v_mains, i_load";
      constant Integer current_references[:] = {@CURRENT_REFERENCES@} "norton_current";
      Real j_zero[3] = fill(g_excess*sum(v)/3, 3);
    algorithm
      if is_first then
        ramp(instance, now - step, step, j_zero - g*v);
      end if;
      ramp(instance, now, step, j_zero + advance(instance, now, step, input_references, cat(1, v, i_load), current_references));
      done := true;
    end exchange;

    model Ticks "Takes the steps after the first on a clock"
      // The solver stops at a tick, but does not start afresh as after an event. Passing a clocked
      // value to the circuit would make it one, so the instance carries them over.
      Instance instance;
      parameter Real start_time(unit = "s"), step(unit = "s"), g(unit = "S"), g_excess(unit = "S");
      input Real v[3](each unit = "V"), i_load[3](each unit = "A");
    protected
      Real interval(unit = "s", start = step);
      Clock clock = Clock(interval);
      Real tick(unit = "s") = sample(time, clock);
      Real v_sampled[3](each unit = "V") = {sample(v[k], clock) for k in 1:3};
      Real i_sampled[3](each unit = "A") = {sample(i_load[k], clock) for k in 1:3};
      Boolean stepped;
      // Without any state OpenModelica takes Euler steps, and finds a diode's event only after the tick that follows it.
      Real elapsed(unit = "s", start = 0, fixed = true);
    equation
      // A clock's first tick is at the start of the simulation.
      when clock then
        interval = step + max(start_time - tick, 0);
        stepped = if tick < start_time then false
          else exchange(instance, tick, step, v_sampled, i_sampled, g, g_excess, false);
      end when;
      der(elapsed) = 1;
    end Ticks;

    model NortonFilter "ShuntActiveFilter as a conductance beside a current source, which ramps over each step"
      import Modelica.Blocks.Interfaces.{RealInput, RealOutput};
@BARE_PARAMETERS@
      parameter Real norton_step(unit = "s");
      parameter Boolean clocked;

      RealInput v_mains_a(unit = "V"), v_mains_b(unit = "V"), v_mains_c(unit = "V");
      RealInput i_load_a(unit = "A"), i_load_b(unit = "A"), i_load_c(unit = "A");
      RealOutput i_filter_a(unit = "A"), i_filter_b(unit = "A"), i_filter_c(unit = "A");
      RealOutput i_mains_a(unit = "A") = i_load_a + i_filter_a;
      RealOutput i_mains_b(unit = "A") = i_load_b + i_filter_b;
      RealOutput i_mains_c(unit = "A") = i_load_c + i_filter_c;
      RealOutput v_pcc_a(unit = "V") = v_mains_a, v_pcc_b(unit = "V") = v_mains_b, v_pcc_c(unit = "V") = v_mains_c;
@HELD_OUTPUTS@
    protected
      parameter Real leakage(unit = "S") = 1e-5 "To ground, as of a blocking diode. It gives a floating bus a potential";
      parameter Real g_zero_least(unit = "S") = 0.01*current_limit/mains_amplitude
        "With less, a solver's error in the sum of the currents shows as spikes in the voltage to ground";
      parameter Real g_fmu[1](each unit = "S", each fixed = false) "norton_conductance";
      // The FMU has one conductance for all sequences, and its source takes the excess back a step
      // late. That acts as a capacitor to ground, so the zero sequence keeps little more than its own.
      parameter Real g_excess(unit = "S") = g_fmu[1]*3/wires - g_zero_least;
      parameter Real start_time(unit = "s", fixed = false) "Of the first step";
      // The library's loadResource resolves this only in the copy that OpenModelica distributes.
      Instance instance = Instance(
        OpenModelica.Scripting.uriToFilename("modelica://SafFmu/Resources/ShuntActiveFilter"),
        "ShuntActiveFilter", "@GUID@", getInstanceName());

      Real v[3](each unit = "V") = {v_mains_a, v_mains_b, v_mains_c};
      Real i[3](each unit = "A") = {i_filter_a, i_filter_b, i_filter_c};
      Real i_load[3](each unit = "A") = {i_load_a, i_load_b, i_load_c};
      Real i_conducted[3](each unit = "A") "The part of i that is not the source's";
      discrete Boolean started(start = false, fixed = true);
      // Until the first step the filter draws next to nothing, whatever the voltage.
      Real g(unit = "S") = if started then g_fmu[1] else leakage;
      Real g_zero(unit = "S") = leakage + (if started then g_fmu[1] - g_excess else 0) "For the zero sequence";
      Ticks ticks(instance = instance, start_time = start_time, step = norton_step,
        g = g_fmu[1], g_excess = g_excess, v = v, i_load = i_load) if clocked;
    initial equation
      // OpenModelica spoils its results if a step misses an output point by a rounding error. An odd
      // offset keeps the steps off all round times.
      start_time = time + 0.0123457*norton_step;
      g_fmu = initialize(instance, start_time,
@PARAMETER_LISTS@,
        {@CONDUCTANCE_REFERENCE@});
    equation
      // The first step is always an event, as the conductance jumps there. Start values that disagree
      // about a current drive it through the leakage, at any voltage.
      when sample(start_time, if clocked then 1e9 else norton_step) then
        started = exchange(instance, time, norton_step,
          if pre(started) then pre(v) else {max(-v_dc_max, min(v_dc_max, pre(v[k]))) for k in 1:3},
          pre(i_load), g_fmu[1], g_excess, not pre(started));
      end when;
      i_conducted = i - {source(instance, k, time, g) for k in 1:3};
      // Solved for the voltage, which is the unknown wherever inductors feed the bus.
      v = i_conducted/g + fill((1/g_zero - 1/g)*sum(i_conducted)/3, 3);
    end NortonFilter;
  end Internal;
