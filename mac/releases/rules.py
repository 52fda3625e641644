from core.problems import Conflict, Problem
from core.rules.catalogue import refusal
from incidents.command.decisions import names
from incidents.command.queries import command_of
from mac.releases.models import Release
from mac.releases.queries import yet_to_approve


@refusal("Nothing is published until every commander has approved that very version.")
def approval_required(release: Release) -> Problem | None:
    if command_of(release.incident) is None:
        return Conflict(
            f"Nobody has command of {release.incident}, so nobody can approve.",
            next_step="Establish command first.",
        )
    if missing := yet_to_approve(release):
        return Conflict(
            f"Version {release.version} lacks the approval of {names(missing)}.",
            next_step="Ask for it.",
        )
    return None
