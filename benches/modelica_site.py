"""The README's site in OpenModelica, without its filter, with it on a clock, and with it on events.

It takes omc from the PATH, or else the one that `.ci/run openmodelica` installs. It takes the
Modelica library from OPENMODELICALIBRARY, or else the tests' stand-in.
"""

import os
import shutil
import sys
from pathlib import Path

from processes import run_command

ROOT = Path(__file__).resolve().parent.parent
DURATION = 1.0
SCRIPT = """
loadFile("modelica/SafFmu.mo");
loadString("
model Bare
  extends SafFmu.Examples.DriveSite;
equation
  connect(leakage.plug_n, line.plug_p);
end Bare;
model Filtered extends SafFmu.Examples.SizedFilter; end Filtered;
model OnEvents extends SafFmu.Examples.SizedFilter(filter(clocked = false)); end OnEvents;");
buildModel(Bare, outputFormat = "csv", variableFilter = "i_mains.*|v_bus.*");
buildModel(Filtered, outputFormat = "csv", variableFilter = "i_mains.*|v_bus.*");
buildModel(OnEvents, outputFormat = "csv", variableFilter = "i_mains.*|v_bus.*");
getErrorString();
"""


def compiler() -> list[str]:
    prefix = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"), "openmodelica")
    if shutil.which("omc"):
        return ["omc"]
    if not prefix.exists():
        sys.exit("The row modelica needs omc on the PATH, or a run of `.ci/run openmodelica`.")
    return ["micromamba", "run", "--prefix", str(prefix), "omc"]


def build(saf: Path, folder: Path) -> list[Path]:
    os.environ.setdefault("OPENMODELICALIBRARY", str(ROOT / "tests/importers/modelica"))
    run_command([saf, "build", "--out", folder])
    (folder / "build.mos").write_text(SCRIPT)
    log = run_command([*compiler(), "build.mos"], folder).output
    programs = [folder / "Bare", folder / "Filtered", folder / "OnEvents"]
    if not all(it.exists() for it in programs):
        sys.exit(f"OpenModelica did not build the site:\n{log}")
    return programs


def costs(programs: list[Path], solver: str, tolerance: str) -> list[float]:
    """Each one's least CPU seconds per simulated second. They take turns, as the machine varies."""
    flags = [f"-s={solver}", f"-tolerance={tolerance}", f"-stopTime={DURATION}", "-stepSize=5e-5"]

    def cost(program: Path) -> float:
        usage = run_command([program, *flags, "-noEventEmit"], program.parent)
        if "simulation finished successfully" not in usage.output:
            sys.exit(f"{program.name} failed:\n{usage.output}")
        return usage.cpu_seconds / DURATION

    rounds = [[cost(it) for it in programs] for _ in range(3)]
    return [min(it) for it in zip(*rounds, strict=True)]
