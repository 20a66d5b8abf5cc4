"""Runs an SSP in libcosim, at the package's own step: libcosim_run.py SSP STEPS RESULT OUTPUT...

This is a program, because libcosim can take its process down with it.
"""

import sys

import numpy as np
from libcosimpy.CosimEnums import CosimVariableType
from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimLogging import CosimLogLevel, log_output_level
from libcosimpy.CosimObserver import CosimObserver


def main(ssp, steps, result, *outputs):
    log_output_level(CosimLogLevel.WARNING)
    steps = int(steps)
    execution = CosimExecution.from_ssp_file(ssp)
    observer = CosimObserver.create_time_series(steps + 1)
    assert execution.add_observer(observer)
    series = []
    for output in outputs:
        component, name = output.split(".")
        slave = execution.slave_index_from_instance_name(component)
        known = {it.name.decode(): it.reference for it in execution.slave_variables(slave)}
        series.append((slave, known[name]))
        assert observer.start_time_series(*series[-1], CosimVariableType.REAL)
    assert execution.step(steps)

    samples = [observer.time_series_real_samples(*it, 1, steps) for it in series]
    nanoseconds = samples[0][0]
    np.save(result, np.column_stack([np.divide(nanoseconds, 1e9), *(it[2] for it in samples)]))


if __name__ == "__main__":
    main(*sys.argv[1:])
