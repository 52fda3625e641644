"""Create PDFs with typst. User input reaches a template only as JSON, never as markup."""

import re
from collections.abc import Mapping
from datetime import datetime
from functools import cache
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from core.api.encoding import encode

LONG_WORD = re.compile(r"(\S{10})(?=\S{8})")
# common.typ turns BREAK into a break point that leaves no character in the PDF. typst fails if
# there are too many, so past the limit a zero-width space is used instead.
BREAK, MAX_BREAKS, ZERO_WIDTH_SPACE = "\u2063", 100, "\u200b"
COMMON = Path(__file__).with_name("common.typ")


class PrintingError(Exception):
    pass


def print_pdf(
    template: bytes, data: object, pictures: Mapping[str, bytes], at: datetime | None = None
) -> bytes:
    import typst

    # The template can read only this folder.
    with TemporaryDirectory(prefix="macs-print-") as name:
        contents = {**pictures, "main.typ": template, "data.json": encode(data)}
        contents[COMMON.name] = COMMON.read_bytes()
        for file, content in contents.items():
            Path(name, file).write_bytes(content)
        try:
            compiler = typst.Compiler(str(Path(name, "main.typ")), font_paths=_fonts())
            pdf = compiler.compile(
                format="pdf", timestamp=at and int(at.timestamp()), pdf_tags=False
            )
        except typst.TypstError as error:
            raise PrintingError(error.diagnostic) from error
    assert isinstance(pdf, bytes)
    return pdf


def check_picture(content: bytes, extension: str) -> None:
    print_pdf(f'#image("picture.{extension}")'.encode(), None, {f"picture.{extension}": content})


def breakable(value: Any) -> Any:
    """Add break points to very long words, which would otherwise run off the page."""
    if isinstance(value, dict):
        return {key: breakable(each) for key, each in value.items()}
    if isinstance(value, list):
        return [breakable(each) for each in value]
    if not isinstance(value, str):
        return value
    marked = LONG_WORD.sub(f"\\1{BREAK}", value.replace(BREAK, ""))
    return marked.replace(BREAK, ZERO_WIDTH_SPACE) if marked.count(BREAK) > MAX_BREAKS else marked


@cache
def _fonts() -> Any:
    """Load the bundled font. System fonts are the fallback for scripts that it does not cover."""
    import typst

    return typst.Fonts(font_paths=[str(files("font_source_sans_pro") / "files")])
