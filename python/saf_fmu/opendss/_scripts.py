"""Runs a circuit's scripts without letting them write beside themselves."""

import re
from pathlib import Path
from typing import Any

from .._program import SafError

# OpenDSS takes a command's first letters for the whole. All of these only write or show results.
WRITING = [
    "save",
    "export",
    "show",
    "help",
    "plot",
    "dump",
    "visualize",
    "fileedit",
    "doscmd",
    "alignfile",
    "distribute",
    "rephase",
]
NESTING = ["redirect", "compile", "cd"]
MOST_NESTED = 50
COMMAND = re.compile(r"\s*([a-z_]+)(?:\s+(.*))?", re.IGNORECASE)
FOLDER = re.compile(r"\bdatapath\s*=\s*(.*)", re.IGNORECASE)
# In any of OpenDSS's quotes, or up to a space or a comment.
NAME = re.compile(
    r"""(?:\w+\s*=\s*)?(?:"([^"]*)|'([^']*)|\(([^)]*)|\[([^]]*)|\{([^}]*)|([^\s!]*))"""
)


def run(engine: Any, script: Path, outputs: str, depth: int = 0) -> Path:
    """Returns the folder that its commands leave as the current one."""
    if depth > MOST_NESTED:
        raise SafError(f"{script.name} redirects to itself; take that line out")
    lines = commands(script)
    if not any(verb(it) in WRITING + NESTING or FOLDER.search(it) for _, it in lines):
        # Unlike Compile, Redirect keeps what a solution writes out of the script's folder.
        engine.Basic.DataPath(outputs)
        engine.Text.Command(f'Redirect "{script}"')
        return script.parent
    folder = script.parent
    for number, line in lines:
        word, rest = verb(line), line.split(maxsplit=1)[-1]
        if word in ("redirect", "compile"):
            named = path(folder, rest)
            found = next((it for it in (named, Path(f"{named}.dss")) if it.is_file()), None)
            if found is None:
                raise SafError(f"{script.name}, line {number}: there is no file {named}")
            last = run(engine, found, outputs, depth + 1)
            folder = last if word == "compile" else folder
        elif word == "cd" or FOLDER.search(line):
            folder = path(folder, FOLDER.split(line)[1] if word != "cd" else rest)
        elif word not in WRITING:
            engine.Basic.DataPath(outputs if word == "solve" else str(folder))
            engine.Text.Command(line)
    return folder


def commands(script: Path) -> list[tuple[int, str]]:
    """The lines that are no comment, with their numbers."""
    content = script.read_bytes()
    try:
        text = content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except UnicodeDecodeError:
        text = content.decode("latin-1")
    kept, is_in_block = [], False
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        is_in_block |= line.startswith("/*")
        if line and not is_in_block and not line.startswith(("!", "//")):
            kept.append((number, line))
        is_in_block &= "*/" not in line
    return kept


def verb(line: str) -> str:
    match = COMMAND.fullmatch(line)
    word = match[1].lower() if match else ""
    whole = (it for it in [*WRITING, *NESTING, "solve"] if len(word) > 1 and it.startswith(word))
    return next(whole, word)


def path(folder: Path, text: str) -> Path:
    match = NAME.match(text)
    name = next(filter(None, match.groups() if match else ()), "")
    return folder / name.replace("\\", "/")
