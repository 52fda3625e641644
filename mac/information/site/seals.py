"""A seal is redrawn before it is stored, so that it is small and holds nothing but the picture."""

from io import BytesIO

from core.problems import Invalid, TooLarge
from incidents.base.attachments.actions import MAX_BYTES

MEDIA_TYPE = "image/png"
FORMATS = ["PNG", "JPEG", "WEBP", "GIF"]
MAX_PIXELS = 64_000_000
# Twice the size at which it is shown. With 64 colors, even noise takes under 15 kB.
SIDE, COLORS = 128, 64


def redrawn(content: bytes) -> bytes:
    """Return the picture upright, without its empty margins, centered on a clear square."""
    from PIL import Image, ImageOps

    if len(content) > MAX_BYTES:
        raise TooLarge(f"A seal can be at most {MAX_BYTES:,} bytes.", field="content")
    try:
        with Image.open(BytesIO(content), formats=FORMATS) as given:
            if given.width * given.height > MAX_PIXELS:
                raise TooLarge(f"A seal can have at most {MAX_PIXELS:,} pixels.", field="content")
            given.thumbnail((8 * SIDE, 8 * SIDE))
            seal = ImageOps.exif_transpose(given).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise Invalid(
            "This is not a readable PNG, JPEG, WebP or GIF picture.",
            field="content",
            next_step="Save the seal as a PNG file, and upload that.",
        ) from None
    seal = seal.crop(seal.getbbox())
    seal.thumbnail((SIDE, SIDE), Image.Resampling.LANCZOS)
    side = max(seal.size)
    square, written = Image.new("RGBA", (side, side)), BytesIO()
    square.paste(seal, ((side - seal.width) // 2, (side - seal.height) // 2))
    square.quantize(COLORS).save(written, "PNG", optimize=True)
    return written.getvalue()
