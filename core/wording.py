from collections.abc import Iterable, Mapping, Sequence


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
