"""A scenario that is given as a dict, as the file that the program reads."""

import contextlib
import json
import numbers
import os
import re
import tempfile
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

from ._program import SafError

PathLike = str | os.PathLike[str]
# A file, the name of a built-in scenario, or the tables of a scenario file.
Scenario = PathLike | Mapping[str, Any]

NAME = "scenario"
KEYS_OF_FILES = {"file", "impedance", "join"}


@runtime_checkable
class CsvSource(Protocol):
    def to_csv(self, path: PathLike) -> None: ...


@contextlib.contextmanager
def as_path(scenario: Scenario) -> Iterator[str]:
    """A dict's file lasts for the block, and errors in it do not name that file."""
    if isinstance(scenario, str | os.PathLike):
        yield os.fspath(scenario)
        return
    if not isinstance(scenario, Mapping):
        kind = type(scenario).__name__
        raise SafError(
            f"a scenario is a path or a dict, such as a sizing's .scenario; not a {kind}"
        )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"{NAME}.toml")
        tables = {"version": 1, **scenario}
        path.write_text("\n".join(entries(tables, Path(folder))), "utf-8")
        try:
            yield str(path)
        except SafError as error:
            places = re.escape(str(path)) + r"(?:, line (\d+))?"
            keys = [key for key, value in tables.items() if value is not None]
            raise SafError(re.sub(places, lambda it: place(it[1], keys), str(error))) from None


@contextlib.contextmanager
def with_files_placed(changes: Any) -> Iterator[Any]:
    """Those of `set` or `grid`, whose files are given as in a dict."""
    if not isinstance(changes, Mapping):
        yield changes
        return
    with tempfile.TemporaryDirectory() as folder:
        files = {key: toml(it, key, Path(folder)) for key, it in changes.items() if names_file(key)}
        yield {**changes, **{key: tomllib.loads(f"it = {it}")["it"] for key, it in files.items()}}


def names_file(key: str) -> bool:
    return str(key).rpartition(".")[2].lower() in KEYS_OF_FILES


def place(line: str | None, keys: list[str]) -> str:
    """Each of the top `keys` has one line."""
    return f"{NAME}[{keys[int(line) - 1]!r}]" if line else NAME


def entries(table: Mapping[Any, Any], folder: Path) -> list[str]:
    given = ((str(key), value) for key, value in table.items() if value is not None)
    return [f"{dotted(key)} = {toml(value, key, folder)}" for key, value in given]


def dotted(key: str) -> str:
    """As in a file, `drive.1.power` is a path."""
    return ".".join(map(quoted, key.split(".")))


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def toml(value: Any, key: str, folder: Path) -> str:
    """A file's name counts from the working folder. A scan is written into `folder`."""
    is_file = names_file(key)
    if is_file and isinstance(value, CsvSource):
        path = Path(tempfile.mkdtemp(dir=folder), "scan.csv")
        value.to_csv(path)
        value = path
    if hasattr(value, "tolist"):
        value = value.tolist()
    match value:
        case bool():
            return str(value).lower()
        case numbers.Integral():
            return str(int(value))
        case numbers.Real():
            return repr(float(value))
        case str() if not is_file or "\n" in value or "resistance=" in value:
            return quoted(value)
        case str() | os.PathLike():
            return quoted(os.path.abspath(value))
        case Mapping():
            return "{" + ", ".join(entries(value, folder)) + "}"
        case list() | tuple():
            return "[" + ", ".join(toml(it, key, folder) for it in value) + "]"
    kind = type(value).__name__
    raise SafError(f"{NAME}: `{key}` is a {kind}; give a number, text, a path, a list or a dict")
