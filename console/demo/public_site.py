"""The public site's name and phone number, and a seal that is drawn for the fictional state."""

from io import BytesIO

from core.access.actor import Actor
from mac.information.site.actions import configure_site, set_seal

NAVY, GOLD, GREEN, SKY = "#12294d", "#d5a62e", "#1f5c45", "#dcebf7"


def play(admin: Actor) -> None:
    configure_site(actor=admin, name="State of Tamarack", phone="530-555-0142")
    set_seal(actor=admin, content=_seal())


def _seal() -> bytes:
    from PIL import Image, ImageDraw

    picture, written = Image.new("RGBA", (400, 400)), BytesIO()
    draw = ImageDraw.Draw(picture)
    for radius, color in [(198, GOLD), (186, NAVY), (146, GOLD), (139, SKY)]:
        draw.circle((200, 200), radius, fill=color)
    draw.rectangle((190, 270, 210, 315), fill=NAVY)
    for top, half in [(85, 48), (130, 68), (180, 88)]:
        draw.polygon([(200, top), (200 - half, top + 100), (200 + half, top + 100)], fill=GREEN)
    picture.save(written, "PNG")
    return written.getvalue()
