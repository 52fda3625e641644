"""Searches everything that one viewer may read, with one query for each source."""

from dataclasses import dataclass

from core.access.policy import Viewer
from core.folding import fold_text
from incidents.base.incident.models import Incident
from mac.search.sources import SOURCES, Match

MAX_OFFSET = 10_000


@dataclass(frozen=True)
class Result:
    kind: str
    match: Match
    incident: Incident | None


@dataclass(frozen=True)
class Results:
    results: list[Result]
    # The kinds that have further matches.
    more: list[str]


def search(viewer: Viewer, words: str, *, kind: str = "", limit: int, offset: int = 0) -> Results:
    """Return up to `limit` matches of each kind, or of one kind. Every word must match."""
    if not fold_text(words):
        return Results([], [])
    end = offset + limit
    found = {
        each: [match for source in SOURCES[each] for match in source.find(viewer, words, end + 1)]
        for each in ([kind] if kind else SOURCES)
    }
    shown = [(each, match) for each, matches in found.items() for match in matches[offset:end]]
    scope_ids = {match.scope.id for _, match in shown}
    incidents = viewer.visible(Incident.objects.all()).in_bulk(scope_ids)
    return Results(
        [Result(each, match, incidents.get(match.scope.id)) for each, match in shown],
        [each for each, matches in found.items() if len(matches) > end],
    )
