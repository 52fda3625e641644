"""Makes the phone numbers and links in plain text tappable, and keeps their digits in order."""

from unicodedata import decimal

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from mac.information.site.spotting import RIGHT_TO_LEFT_LETTER, pieces_of


def linked(text: str) -> SafeString:
    """Escape the text, and link its phone numbers, web addresses and email addresses."""
    is_mixed, pieces = RIGHT_TO_LEFT_LETTER.search(text), []
    for kind, words in pieces_of(text):
        if target := _target(kind, words):
            pieces.append(format_html('<a href="{}" dir="ltr">{}</a>', target, words))
        elif kind and is_mixed:
            pieces.append(format_html('<bdi dir="ltr">{}</bdi>', words))
        else:
            pieces.append(escape(words))
    return mark_safe("".join(pieces))


def opening(text: str, length: int | None) -> str:
    """Shorten text to about `length` bytes, but never in the middle of a number or a link."""
    if length is None or len(text.encode()) <= length:
        return text
    end, done = len(text.encode()[:length].decode(errors="ignore")), 0
    for kind, words in pieces_of(text):
        if done + len(words) > end:
            kept = "" if kind else words[: end - done]
            # Some languages put no spaces between words.
            return text[:done] + (kept.rpartition(" ")[0] if " " in kept[-30:] else kept) + "…"
        done += len(words)
    return text


def _target(kind: str, words: str) -> str:
    if kind == "phone":
        digits = "".join(str(decimal(each)) for each in words if each.isdecimal())
        return f"tel:{'+' if words.startswith('+') else ''}{digits}"
    if kind == "web":
        return words if words.lower().startswith(("http://", "https://")) else f"https://{words}"
    return f"mailto:{words}" if kind == "email" else ""
