"""What a newcomer and a maintainer wait for, each in a fresh copy of a commit."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from processes import Usage, run_command

ROOT = Path(__file__).resolve().parent.parent
RELEASED = "c48e519"
FIRST_RUN = ["cargo", "run", "--release", "--", "simulate"]
TESTS = ["tests/run"]


@contextmanager
def fresh_copy(commit: str) -> Iterator[Path]:
    """With its crates downloaded, and nothing built."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "--extract"], input=archive, cwd=folder, check=True)
        subprocess.run(["cargo", "fetch", "--quiet"], cwd=folder, check=True)
        yield Path(folder)


def run_in(copy: Path, command: list[str]) -> Usage:
    return run_command(["env", "-u", "CI", f"CARGO_TARGET_DIR={copy}/target", *command], copy)


def after_an_edit(copy: Path) -> Usage:
    """Changes a line of `saf tune`, and runs that command's tests."""
    file = copy / "src/cli/tune.rs"
    before, start, after = file.read_text().partition("-> Outcome {\n")
    if not start:
        sys.exit(f"{file} has no command to edit")
    file.write_text(before + start + "    std::hint::black_box(1);\n" + after)
    return run_in(copy, ["cargo", "test", "--test", "physics", "tune"])
