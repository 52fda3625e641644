"""Icons, from the Lucide set (https://lucide.dev/icons/)."""

from functools import cache

from django.utils.safestring import SafeString, mark_safe
from lucide.templatetags.lucide import lucide


@cache
def icon(name: str) -> SafeString:
    """Draw an icon in the size and color of the text around it.

    Screen readers skip it, so a control that shows no words needs an `aria-label`.
    """
    drawing = lucide(name, size=16, aria_hidden="true", **{"class": "icon"})
    # White space between the shapes would become part of a label's text.
    return mark_safe("".join(line.strip() for line in drawing.splitlines()))
