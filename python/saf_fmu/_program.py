"""Runs the `saf` program, which does all the work."""

import functools
import importlib.metadata
import json
import os
import shutil
import subprocess
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

INTERRUPTED = 130

# A thread whose `running` is a set lists its programs there, so that another can stop them.
this_thread = threading.local()


class SafError(Exception):
    """Bad input, or a study with no result. The text names the cause and the remedy."""


@functools.cache
def installed_program() -> str | None:
    """The one from this package's own wheel, even if its environment is not activated."""
    try:
        files = importlib.metadata.files("saf-fmu") or []
    except importlib.metadata.PackageNotFoundError:
        files = []
    own = [Path(str(it.locate())) for it in files if it.name in ("saf", "saf.exe")]
    # Where `pip install --target` puts it.
    own += [Path(__file__).parent.parent / "bin" / name for name in ("saf", "saf.exe")]
    return next((str(it.resolve()) for it in own if it.is_file()), shutil.which("saf"))


def run(arguments: Sequence[str], request: str = "") -> tuple[Any, list[str]]:
    """Returns the JSON that the program prints, and its notes. A failed check is no error."""
    program = os.environ.get("SAF") or installed_program()
    if program is None:
        raise SafError("the saf program is missing; install the wheel saf-fmu again")
    pipe, environment = subprocess.PIPE, os.environ | {"SAF_JSON_WITH_TEXT": "1"}
    running: set[subprocess.Popen[bytes]] = getattr(this_thread, "running", set())
    command = [program, *arguments]
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, env=environment) as saf:
        running.add(saf)
        try:
            output, errors = saf.communicate(request.encode())
        except BaseException:
            # Unlike a kill, this lets it take away what it has half written.
            saf.terminate()
            saf.communicate()
            raise
        finally:
            running.discard(saf)
    said = errors.decode(errors="replace").strip()
    if saf.returncode == INTERRUPTED:
        raise KeyboardInterrupt
    if saf.returncode not in (0, 1) or not output:
        # After the cause, a wrong flag gets lines on the command line's usage.
        cause = said.partition("error: ")[2].split("\n\nUsage:")[0].split("\n\nFor more")[0]
        raise SafError(cause or f"saf ended with status {saf.returncode}. {said}")
    return json.loads(output), [it.removeprefix("note: ") for it in said.splitlines()]


def ask(request: str, **fields: object) -> Any:
    """One of the requests in src/cli/python.rs."""
    return run(["python"], json.dumps({request: fields}, allow_nan=False))[0]
