"""Finds the phone numbers and links in plain text, and keeps their digits in order."""

import re
from collections.abc import Iterator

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


def in_order(text: str, *, only_numbers: bool = False) -> str:
    """Keep the numbers and links of right-to-left text in order where there can be no markup."""
    if not RIGHT_TO_LEFT_LETTER.search(text):
        return text
    plain = {"", "web", "email"} if only_numbers else {""}
    return "".join(
        words if kind in plain else LEFT_TO_RIGHT + words + END for kind, words in pieces_of(text)
    )


def pieces_of(text: str) -> Iterator[tuple[str, str]]:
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
