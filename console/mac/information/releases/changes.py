"""What changed between two versions of a text, word by word."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Literal

from mac.information.releases.models import Wording

Change = tuple[Literal["same", "removed", "added"], str]
Difference = tuple[str, list[Change]]
LABELS = {
    "title": "Headline",
    "body": "Text",
    "wireless_text": "Short text for phones",
    "wireless_long_text": "Long text for phones",
}


def changes(before: str, after: str) -> Iterator[Change]:
    # Each word includes the space before it, so that spaces alone never count as a match.
    old, new = (re.findall(r"\s*(?:\w+|\S)|\s+", text) for text in (before, after))
    for kind, old_start, old_end, new_start, new_end in SequenceMatcher(a=old, b=new).get_opcodes():
        if kind == "equal":
            yield "same", "".join(new[new_start:new_end])
            continue
        if old_start < old_end:
            yield "removed", "".join(old[old_start:old_end])
        if new_start < new_end:
            yield "added", "".join(new[new_start:new_end])


def differences(old: Wording, new: Wording) -> Iterator[Difference]:
    """Yield each part that changed, so that an approver cannot miss one."""
    before, after = _parts_of(old), _parts_of(new)
    for label in dict.fromkeys([*after, *before]):
        if before.get(label, "") != after.get(label, ""):
            yield label, list(changes(before.get(label, ""), after.get(label, "")))
    if old.alert and new.alert and old.alert["geometry"] != new.alert["geometry"]:
        yield "Alert", [("added", "The area on the map has changed.")]


def _parts_of(wording: Wording) -> dict[str, str]:
    parts = {"Kind": wording.get_kind_display(), "Restricted topics": ", ".join(wording.topics)}
    # Include part of the file's hash, because another file may have the same title.
    parts["Attachments"] = ", ".join(
        f"{a['title']} ({a['sha256'][:8]})" for a in wording.attachments
    )
    for text in wording.texts:
        parts |= {f"{label}, {text.language_name}": getattr(text, n) for n, label in LABELS.items()}
    if override := (wording.evacuation or {}).get("override"):
        parts["Zone conflict overridden"] = f"{override['name']}: {override['reason']}"
    if alert := wording.alert:
        terms = ["event", "response", "urgency", "severity", "certainty", "wireless_handling"]
        parts["Alert settings"] = (
            f"{' '.join(alert[each] for each in terms)}, {alert['hours']} hours"
        )
        parts["Alert area"] = alert["area_description"]
        parts["Alert counties"] = ", ".join(each["name"] for each in alert["counties"])
    return parts
