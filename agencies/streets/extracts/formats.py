"""Telling what kind of file an extract is from its first bytes, whatever it is named."""

import bz2
import zlib
from pathlib import Path
from typing import BinaryIO

from core.problems import Invalid

# Enough to hold the first block of a bzip2 file.
HEAD_BYTES = 2**20
WHERE_TO_GET_ONE = (
    "Download an .osm.pbf file for your state or county, such as from download.geofabrik.de."
)
OTHER_FILES = {
    b"PK\x03\x04": "a zip file, such as a shapefile",
    b"SQLite format 3": "a GeoPackage or an MBTiles file",
    b"%PDF": "a PDF",
    b"{": "JSON or GeoJSON",
    b"<!doctype html": "a web page",
    b"<html": "a web page",
}


def unusable(detail: str) -> Invalid:
    return Invalid(detail, code="unreadable_extract", field="file", next_step=WHERE_TO_GET_ONE)


def damaged(cause: object) -> Invalid:
    return unusable(f"The file is damaged or was not downloaded completely ({cause}).")


def detect_format(head: bytes) -> str:
    """Return osmium's name for the format of a file that begins with these bytes."""
    if not head.strip():
        raise unusable("The file is empty.")
    if head[4:15] == b"\n\tOSMHeader":
        return "pbf"
    suffix = ""
    try:
        if head.startswith(b"\x1f\x8b"):
            suffix, head = ".gz", zlib.decompressobj(wbits=31).decompress(head, 4096)
        elif head.startswith(b"BZh"):
            suffix, head = ".bz2", bz2.BZ2Decompressor().decompress(head, 4096)
    except (zlib.error, OSError) as error:
        raise damaged(error) from error
    if suffix and not head:
        raise damaged("it ends too soon")
    # Without its null bytes, the start of a UTF-16 file reads as ASCII.
    start = head[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()
    if b"<osmchange" in start:
        raise unusable("This is a file of changes to OpenStreetMap, not an extract.")
    if b"<osm" in start:
        return f"osm{suffix}"
    kind = next((name for mark, name in OTHER_FILES.items() if start.startswith(mark.lower())), "")
    raise unusable(
        f"This is {f'{kind}, ' if kind else ''}not an OpenStreetMap extract. "
        "MACS reads .osm.pbf, .osm, .osm.gz and .osm.bz2 files."
    )


def check_file(path: Path) -> str:
    """Return a file's format. A PBF file that was cut short is refused without being decoded."""
    with path.open("rb") as file:
        file_format = detect_format(file.read(HEAD_BYTES))
        if file_format == "pbf":
            _check_frames(file, path.stat().st_size)
    return file_format


def _check_frames(file: BinaryIO, size: int) -> None:
    """Each frame is the length of its header, a header that ends with a length, and that data."""
    position = 0
    while position < size:
        file.seek(position)
        length = int.from_bytes(file.read(4))
        if not 0 < length <= 2**16:
            raise damaged(f"it makes no sense from byte {position:,}")
        position += 4 + length + _data_length(file.read(length))
    if position > size:
        raise damaged("it ends too soon")


def _data_length(header: bytes) -> int:
    """Read the one number in a Protocol Buffers message whose other fields are strings."""
    position = 0
    while position < len(header):
        is_number, value, shift = header[position] & 7 == 0, 0, 0
        for position in range(position + 1, len(header)):  # noqa: B020
            value, shift = value | (header[position] & 127) << shift, shift + 7
            if header[position] < 128:
                break
        if is_number:
            return value
        position += 1 + value
    return 0
