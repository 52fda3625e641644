"""Reads and writes the recordings in tests/released, which has a folder for each version."""

import json

from tests.compatibility.surface import api, commands, files, names, python, tables
from tests.services import ROOT

RELEASED = ROOT / "tests" / "released"
PARTS = {
    "api": api,
    "commands": commands,
    "files": files,
    "names": names,
    "python": python,
    "tables": tables,
}
LINE_WIDTH = 160


def versions():
    return sorted(each.name for each in RELEASED.iterdir() if each.is_dir())


def read(version, part, released=RELEASED):
    return json.loads((released / version / f"{part}.json").read_text(encoding="utf-8"))


def breaks(version, name):
    """What the running product no longer offers of one part of a release."""
    part = PARTS[name]
    # Python names are looked up one at a time, and are not read from today's files.
    today = None if part is python else part.record()
    return list(part.breaks(read(version, name), today))


def write(folder):
    texts = {name: _as_text(part.record()) + "\n" for name, part in PARTS.items()}
    folder.mkdir()
    for name, text in texts.items():
        (folder / f"{name}.json").write_text(text, encoding="utf-8")


def _as_text(value, depth=0):
    """JSON with sorted keys, in which whatever is short stays on one line."""
    line = json.dumps(value, sort_keys=True, ensure_ascii=False)
    if len(line) <= LINE_WIDTH or not isinstance(value, dict | list):
        return line
    if isinstance(value, dict):
        rows = [f"{json.dumps(key)}: {_as_text(value[key], depth + 1)}" for key in sorted(value)]
    else:
        rows = [_as_text(each, depth + 1) for each in value]
    body = ",\n".join(" " * (depth + 1) + row for row in rows)
    return f"{line[0]}\n{body}\n{' ' * depth}{line[-1]}"
