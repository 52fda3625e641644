"""What a correction changed. It never repeats withdrawn words, which may be wrong or private."""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

from mac.information.releases.models import Release

# A period ends a sentence only before a capital, and not after an abbreviation such as "St."
SENTENCE_END = re.compile(
    r"\n+|(?<=[!?\u061f\u0964])\s+|(?<=[\u3002\uff01\uff1f])"
    r"|(?<=\.)(?<!\b[A-Z]\.)(?<!\b[A-Z][a-z]\.)(?<!\.m\.)\s+(?![a-z\d])"
)
# Comparing takes quadratic time, so past this many sentences their order is ignored.
MAX_ALIGNED = 300


@dataclass(frozen=True)
class Changes:
    # The sentences that are new or reworded, as they now read.
    sentences: list[str]
    # What else changed: `headline`, `removed`, `area`, `alert`, `attachments`, `kind`,
    # `translation` or `other_language`. It is `nothing` if the same release was published again.
    parts: list[str]


def changes_in(correction: Release, language: str) -> Changes:
    """Compare a correction with what it corrects, in one of the correction's languages."""
    earlier, text = correction.corrects, correction.text_in(language)
    assert earlier
    assert text
    if (before := earlier.text_in(language)) is None:
        return Changes([], ["translation"])
    old, new = _sentences(before.body), _sentences(text.body)
    differs = {
        "headline": before.title != text.title,
        "removed": _drops_any(old, new),
        "area": _area(earlier) != _area(correction),
        "alert": _instruction(correction) not in {None, _instruction(earlier)},
        "attachments": earlier.attachments != correction.attachments,
        "kind": earlier.kind != correction.kind,
    }
    known = set(old)
    sentences = [each for each in new if each not in known]
    parts = [name for name, is_different in differs.items() if is_different]
    if not (sentences or parts):
        words = [[(t.language, t.title, t.body) for t in e.texts] for e in (earlier, correction)]
        parts = ["nothing" if words[0] == words[1] else "other_language"]
    return Changes(sentences, parts)


def _sentences(body: str) -> list[str]:
    return [sentence for each in SENTENCE_END.split(body) if (sentence := " ".join(each.split()))]


def _drops_any(old: list[str], new: list[str]) -> bool:
    """Return whether a sentence is gone with nothing in its place."""
    if max(len(old), len(new)) > MAX_ALIGNED:
        return len(new) < len(old)
    steps = SequenceMatcher(a=old, b=new, autojunk=False).get_opcodes()
    return any(end - start > new_end - new_start for _, start, end, new_start, new_end in steps)


def _area(release: Release) -> Any:
    if release.evacuation:
        return sorted(each["shape"] for each in release.evacuation["zones"])
    alert = release.alert
    return alert and [alert[each] for each in ("geometry", "counties", "area_description")]


def _instruction(release: Release) -> tuple[str, str] | None:
    return (release.alert["event"], release.alert["response"]) if release.alert else None
