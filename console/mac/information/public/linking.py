"""Makes the phone numbers and links in plain text tappable, and keeps their digits in order."""

import re
from collections.abc import Iterator
from unicodedata import decimal

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

DASH = r"\-\u2010-\u2013"
GAP = rf"[{DASH}. \xa0]"
# A link is plain ASCII with no user name, so what a reader sees is where it goes.
HOST = r"(?:[a-z0-9][a-z0-9-]{0,62}\.){1,8}"
PATH = r"(?::[0-9]{1,5})?(?![a-z0-9@-]|\.[a-z0-9]|:\S*@)(?:[/?#][!#-&(-;=?-\[\]_a-z~]*)?"
WEB = rf"(?:(?:https?://|www\.){HOST}[a-z]{{2,24}}|{HOST}(?:gov|org|com|net|edu|mil|us)){PATH}"
EMAIL = rf"[a-z0-9][a-z0-9._+-]{{0,63}}@{HOST}[a-z]{{2,24}}"
PHONE = (
    rf"(?:\+?1{GAP}?)?(?:\(\d{{3}}\){GAP}?|\d{{3}}{GAP})\d{{3}}{GAP}\d{{4}}"
    rf"|\+\d{{1,3}}(?:{GAP}?\d){{8,11}}"
    # "500-1000 homes" is a range, and not a local number.
    rf"|(?![1-9][05]0{GAP}\d\d[05]0)\d{{3}}[{DASH}]\d{{4}}"
    rf"|911(?! (?-i:[A-Z]))|[2-9][{DASH}]1[{DASH}]1"
    # "211 Main St" is an address.
    r"|(?:(?<=call )|(?<=dial )|(?<=llame al )|(?<=marque el )|^)(?:[2-9]11|988)(?! (?-i:[A-Z]))"
)
# In right-to-left text, the groups of such a number would be shown last to first.
GROUPED = rf"\+?\d+(?:[{DASH} \xa0]\d+)+"
FOUND = re.compile(
    rf"(?<![a-z0-9@./_-])(?:(?P<email>(?a:{EMAIL}))|(?P<web>(?a:{WEB})))"
    rf"|(?<![a-z\d$#])(?<!\d[{DASH}.,])(?P<phone>{PHONE})(?![a-z\d]|[{DASH}.,]\d)"
    rf"|(?P<number>{GROUPED})",
    re.IGNORECASE,
)
LEFT_TO_RIGHT, END = "\u2066", "\u2069"
RIGHT_TO_LEFT_LETTER = re.compile(r"[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")


def linked(text: str) -> SafeString:
    """Escape the text, and link its phone numbers, web addresses and email addresses."""
    is_mixed, pieces = RIGHT_TO_LEFT_LETTER.search(text), []
    for kind, words in _pieces(text):
        if target := _target(kind, words):
            pieces.append(format_html('<a href="{}" dir="ltr">{}</a>', target, words))
        elif kind and is_mixed:
            pieces.append(format_html('<bdi dir="ltr">{}</bdi>', words))
        else:
            pieces.append(escape(words))
    return mark_safe("".join(pieces))


def in_order(text: str) -> str:
    """Keep the numbers of right-to-left text in order where there can be no markup."""
    if not RIGHT_TO_LEFT_LETTER.search(text):
        return text
    return "".join(LEFT_TO_RIGHT + words + END if kind else words for kind, words in _pieces(text))


def opening(text: str, length: int | None) -> str:
    """Shorten text to about `length` bytes, but never in the middle of a number or a link."""
    if length is None or len(text.encode()) <= length:
        return text
    end, done = len(text.encode()[:length].decode(errors="ignore")), 0
    for kind, words in _pieces(text):
        if done + len(words) > end:
            kept = "" if kind else words[: end - done]
            # Some languages put no spaces between words.
            return text[:done] + (kept.rpartition(" ")[0] if " " in kept[-30:] else kept) + "…"
        done += len(words)
    return text


def _pieces(text: str) -> Iterator[tuple[str, str]]:
    """Yield the whole text in order. The kind of ordinary words is ""."""
    done = 0
    for found in FOUND.finditer(text):
        words = found[0]
        if found.lastgroup == "web":
            # The punctuation after a link belongs to the sentence.
            words = words.rstrip(".,;:!?" + ("" if "(" in words else ")]"))
        yield "", text[done : found.start()]
        yield found.lastgroup or "", words
        done = found.start() + len(words)
    yield "", text[done:]


def _target(kind: str, words: str) -> str:
    if kind == "phone":
        digits = "".join(str(decimal(each)) for each in words if each.isdecimal())
        return f"tel:{'+' if words.startswith('+') else ''}{digits}"
    if kind == "web":
        return words if words.lower().startswith(("http://", "https://")) else f"https://{words}"
    return f"mailto:{words}" if kind == "email" else ""
