"""Turns bytes into text."""

import codecs

from core.tables.errors import TableError

# UTF-32 comes first, because its little-endian byte order mark begins with that of UTF-16.
MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8",
}
NOT_A_TABLE = "The file is not a readable table. Save it as CSV UTF-8, xlsx, ods or JSON."
ASSUMED_WINDOWS = (
    "The file is not UTF-8, so it was read as Windows-1252. "
    "If accented letters look wrong, save it as CSV UTF-8 and import it again."
)


def decode(data: bytes) -> tuple[str, list[str]]:
    """Return the text, and a note if its encoding had to be assumed."""
    encoding = _evident_encoding(data) or ("utf-8" if _is_utf8(data) else "cp1252")
    if encoding == "cp1252":
        _refuse_damaged_utf8(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise TableError(NOT_A_TABLE) from error
    if "\0" in text:
        raise TableError(NOT_A_TABLE)
    # DOS programs end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a"), [ASSUMED_WINDOWS] if encoding == "cp1252" else []


def _evident_encoding(data: bytes) -> str | None:
    for marks, encoding in MARKS.items():
        if data.startswith(marks):
            return encoding
    # Without a byte order mark, UTF-16 is recognized by the zero byte next to a Latin letter.
    return {0: "utf-16-be", 1: "utf-16-le"}.get(data.find(0, 0, 2))


def _refuse_damaged_utf8(data: bytes) -> None:
    """Reading UTF-8 with a stray byte as Windows-1252 would garble every accented letter."""
    text = data.decode(errors="replace")
    damaged = text.count("\ufffd")
    if sum(not character.isascii() for character in text) > 2 * damaged:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise TableError(
            f"The file is UTF-8, but has a damaged character on line {line}. Retype it."
        )


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True
