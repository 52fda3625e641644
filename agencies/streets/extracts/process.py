"""Reading an extract in a process of its own.

The reader holds Python's lock for minutes on a large file, which would stop a server's threads.
"""

import os
import pickle
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from shapely.geometry.base import BaseGeometry

from agencies.streets.extracts.blocks import Contents
from agencies.streets.extracts.reading import Progress, read_extract
from core.problems import Problem, Unavailable

POLL_SECONDS = 0.25


def read_in_subprocess(
    path: Path, outline: BaseGeometry | None, progress: Progress, folder: Path
) -> Contents:
    """The two processes talk through files in `folder`, which must be private."""
    (folder / "request").write_bytes(pickle.dumps((path, outline)))
    environment = os.environ | {"TMPDIR": str(folder), "PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen([sys.executable, "-P", "-m", __name__, folder], env=environment) as child:
        try:
            while child.returncode is None:
                progress(_progress_in(folder))
                with suppress(subprocess.TimeoutExpired):
                    child.wait(POLL_SECONDS)
        finally:
            child.kill()
    if child.returncode:
        raise Unavailable("Reading the file failed. The server may be out of memory or disk space.")
    with (folder / "result").open("rb") as file:
        result: Contents | Problem = pickle.load(file)
    if isinstance(result, Problem):
        raise result
    return result


def _progress_in(folder: Path) -> float:
    try:
        return float((folder / "progress").read_text())
    except OSError:
        return 0


def _main(folder: Path) -> None:
    parent = os.getppid()

    def report(done: float) -> None:
        if os.getppid() != parent:
            sys.exit("The server that wanted these streets has stopped.")
        with suppress(OSError):
            (folder / "next").write_text(str(done))
            (folder / "next").replace(folder / "progress")

    if sys.platform != "win32":
        os.nice(10)
    path, outline = pickle.loads((folder / "request").read_bytes())
    result: Contents | Problem
    try:
        result = read_extract(path, outline, report)
    except Problem as problem:
        result = problem
    with (folder / "result").open("wb") as file:
        pickle.dump(result, file)


if __name__ == "__main__":
    _main(Path(sys.argv[1]))
