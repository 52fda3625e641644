"""The static files that a page needs in order to open offline."""

from functools import cache
from hashlib import sha256
from pathlib import Path

from django.templatetags.static import static

STATIC_FOLDER = Path(__file__).parent.parent / "static"
HTMX = "htmx/htmx-2.min.js"


@cache
def offline_assets() -> dict[str, object]:
    files = sorted(path for path in STATIC_FOLDER.rglob("*") if path.is_file())
    names = [HTMX, *(path.relative_to(STATIC_FOLDER).as_posix() for path in files)]
    return {
        "addresses": [static(name) for name in names],
        # A changed file changes the service worker, which then refetches every file.
        "version": sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:12],
    }
