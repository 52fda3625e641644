import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

from core.problems import Conflict, Invalid


@contextmanager
def new_file(path: Path) -> Iterator[IO[bytes]]:
    """Write under a temporary name, then rename, so that a full disk leaves no partial file."""
    if path.exists():
        raise Conflict(f"{path} already exists. Choose another name.", code="already_exists")
    try:
        with TemporaryDirectory(dir=path.parent, prefix=".macs-") as folder:
            draft = Path(folder, "draft")
            with draft.open("wb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise Invalid(f"Cannot write {path}: {error.strerror}.") from error
