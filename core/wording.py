from collections.abc import Iterable


def listed(things: Iterable[object], most: int = 5) -> str:
    """`A, B and C`, or with many, `A, B and 7 more`."""
    names = [str(each) for each in things]
    if len(names) > most:
        names[most:] = [f"{len(names) - most} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
