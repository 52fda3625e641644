"""Photos are redrawn before they are stored, so that nothing but the picture is kept."""

from io import BytesIO

from core.problems import Invalid, TooLarge
from incidents.base.attachments.actions import MAX_BYTES

MAX_PIXELS, LONGEST_SIDE, THUMBNAIL_SIDE = 25_000_000, 2048, 200
FORMATS = ["JPEG", "PNG", "WEBP"]


def without_metadata(content: bytes, *, field: str, longest_side: int = LONGEST_SIDE) -> bytes:
    """Return an upright JPEG with no EXIF, GPS position, XMP or comment."""
    from PIL import Image, ImageOps

    if len(content) > MAX_BYTES:
        raise TooLarge(f"A photo can be at most {MAX_BYTES:,} bytes.", field=field)
    try:
        with Image.open(BytesIO(content), formats=FORMATS) as photo:
            # A large JPEG can be decoded at a fraction of its size.
            photo.draft("RGB", (longest_side, longest_side))
            if photo.width * photo.height > MAX_PIXELS:
                raise TooLarge(f"A photo can have at most {MAX_PIXELS:,} pixels.", field=field)
            photo.thumbnail((longest_side, longest_side))
            upright = ImageOps.exif_transpose(photo).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise Invalid("This is not a readable JPEG, PNG or WebP photo.", field=field) from None
    blank, written = Image.new("RGB", upright.size, "white"), BytesIO()
    blank.paste(upright, mask=upright)
    blank.save(written, "JPEG", quality=85)
    return written.getvalue()
