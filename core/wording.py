import re
from collections.abc import Iterable, Mapping, Sequence

LINE_BREAK = re.compile(r"[\t-\r\x1c-\x1e\x85\u2028\u2029]")


def listed(things: Iterable[object], most: int = 5) -> str:
    """`A, B and C`, or with many, `A, B and 7 more`."""
    names = [str(each) for each in things]
    if len(names) > most:
        names[most:] = [f"{len(names) - most} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def outline(sections: Mapping[str, Sequence[str]], most: int = 30) -> str:
    """Format titled lists as plain text. Empty lists are omitted, and long ones are truncated."""
    paragraphs = []
    for title, lines in sections.items():
        more = [f"and {len(lines) - most} more"] if len(lines) > most else []
        if lines:
            paragraphs.append("\n- ".join([f"{title}:", *lines[:most], *more]))
    return "\n\n".join(paragraphs)


def one_line(text: str) -> str:
    """Join the lines of a text with spaces. Text that is already one line is left as it is."""
    return " ".join(text.split()) if LINE_BREAK.search(text) else text
