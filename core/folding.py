"""The form in which text is compared, without case, accents or typographic punctuation.

The console's `folding.js` does the same in the browser.
"""

import re
import unicodedata

# Decomposing would turn this apostrophe into a space.
SPACING_ACUTE = "\u00b4"
# Accents, and characters that cannot be seen. Other scripts' marks are part of their letters.
IGNORED = "".join(map(chr, range(0x300, 0x345))) + "\xad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
# The characters that decomposing does not reduce, under the plain text that they stand for.
PLAIN_FORMS = {
    "'": "\u2018\u2019\u201a\u201b\u2032\u02b9\u02bb\u02bc",
    '"': "\u201c\u201d\u201e\u201f\xab\xbb",
    "-": "\u2010\u2012\u2013\u2014\u2015\u2212",
    "ae": "æ",
    "d": "đð",
    "h": "ħ",
    "i": "\u0131",
    "l": "ł",
    "o": "ø",
    "oe": "œ",
    "th": "þ",
}

_REPLACEMENTS = dict.fromkeys(f"\0{IGNORED}", "")
_REPLACEMENTS |= {each: plain for plain, forms in PLAIN_FORMS.items() for each in forms}
# Most characters are kept, so this is several times faster than `str.translate`.
_REPLACED = re.compile(f"[{''.join(_REPLACEMENTS)}]")


def fold_text(text: str) -> str:
    """Fold text for comparison, so that `PEÑA` is the same as `pena`."""
    if text.isascii():
        return " ".join(text.replace("\0", "").lower().split())
    decomposed = unicodedata.normalize("NFKD", text.replace(SPACING_ACUTE, "'"))
    return " ".join(fold_characters(decomposed).split())


def fold_characters(decomposed: str) -> str:
    """Fold text that is already decomposed. Each character is folded on its own."""
    return _REPLACED.sub(lambda found: _REPLACEMENTS[found[0]], decomposed.casefold())
