"""The SHA-256 of each file that may never change: migrations, stored data and recordings."""

from hashlib import sha256

from tests.compatibility.losses import losses
from tests.services import ROOT

breaks = losses


def record(root=ROOT):
    paths = [*root.glob("*/migrations/[0-9]*.py"), *root.glob("tests/released/**/*.*")]
    return {
        path.relative_to(root).as_posix(): sha256(path.read_bytes()).hexdigest()
        for path in paths
        if path.is_file() and not path.name.startswith(".")
    }
