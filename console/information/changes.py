"""What changed between two versions of a text, word by word."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Literal

Change = tuple[Literal["same", "removed", "added"], str]


def changes(before: str, after: str) -> Iterator[Change]:
    # Each word carries the space before it, so that spaces alone never count as a match.
    old, new = (re.findall(r"\s*(?:\w+|\S)|\s+", text) for text in (before, after))
    for kind, old_start, old_end, new_start, new_end in SequenceMatcher(a=old, b=new).get_opcodes():
        if kind == "equal":
            yield "same", "".join(new[new_start:new_end])
            continue
        if old_start < old_end:
            yield "removed", "".join(old[old_start:old_end])
        if new_start < new_end:
            yield "added", "".join(new[new_start:new_end])
