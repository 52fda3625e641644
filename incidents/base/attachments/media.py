"""The file types that can be attached, detected by content. Programs and HTML are excluded."""

from contextlib import suppress
from io import BytesIO
from zipfile import BadZipFile, ZipFile

OFFICE = "application/vnd.openxmlformats-officedocument"
PRINTABLE = {b"%PDF-": "application/pdf", b"\x89PNG": "image/png", b"\xff\xd8\xff": "image/jpeg"}
# ZIP-based formats, identified by a member file that only that format has.
ZIP_MEMBERS = {
    "word/document.xml": f"{OFFICE}.wordprocessingml.document",
    "xl/workbook.xml": f"{OFFICE}.spreadsheetml.sheet",
    "ppt/presentation.xml": f"{OFFICE}.presentationml.presentation",
    "doc.kml": "application/vnd.google-earth.kmz",
}
# Formats identified by a byte sequence near the start of the file.
HEADER_MARKERS = {
    b"ftypheic": "image/heic",
    b"WEBPVP8": "image/webp",
    b"<kml": "application/vnd.google-earth.kml+xml",
    b"<gpx": "application/gpx+xml",
    b'"FeatureCollection"': "application/geo+json",
}
EXTENSIONS = {
    **dict(zip(PRINTABLE.values(), ["pdf", "png", "jpeg"], strict=True)),
    **dict(zip(ZIP_MEMBERS.values(), ["docx", "xlsx", "pptx", "kmz"], strict=True)),
    **dict(zip(HEADER_MARKERS.values(), ["heic", "webp", "kml", "gpx", "geojson"], strict=True)),
    "text/plain": "txt",
}


def media_type_of(content: bytes) -> str | None:
    for signature, media_type in PRINTABLE.items():
        if content.startswith(signature):
            return media_type
    if content.startswith(b"PK"):
        with (
            suppress(BadZipFile, ValueError, NotImplementedError),
            ZipFile(BytesIO(content)) as zipped,
        ):
            names = zipped.namelist()
            has_macros = any(each.endswith("vbaProject.bin") for each in names)
            return (
                None
                if has_macros
                else next((ZIP_MEMBERS[n] for n in ZIP_MEMBERS if n in names), None)
            )
    if marked := next(
        (each for mark, each in HEADER_MARKERS.items() if mark in content[:500]), None
    ):
        return marked
    is_text = content.strip() and b"\0" not in content and not content.lstrip().startswith(b"<")
    return "text/plain" if is_text else None
