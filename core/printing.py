"""Making PDFs with typst. Whatever people wrote reaches a template as JSON, never as markup."""

from collections.abc import Mapping
from datetime import datetime
from functools import cache
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from core.api.encoding import encode


class PrintingError(Exception):
    pass


def print_pdf(
    template: str, data: object, pictures: Mapping[str, bytes], at: datetime | None = None
) -> bytes:
    import typst

    # The template can read nothing but this folder.
    with TemporaryDirectory(prefix="macs-print-") as name:
        contents = {**pictures, "main.typ": template.encode(), "data.json": encode(data)}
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
    print_pdf(f'#image("picture.{extension}")', None, {f"picture.{extension}": content})


@cache
def _fonts() -> Any:
    """The machine's own fonts fill in for scripts that ours lacks."""
    import typst

    return typst.Fonts(font_paths=[str(files("font_source_sans_pro") / "files")])
