from collections.abc import Iterable

from core.access.actor import Actor
from core.prepared import fetch
from core.problems import Conflict, Problem
from core.rules.advisories import Finding, Findings, advisory
from core.rules.catalog import refusal
from core.wording import listed
from incidents.base.incident.models import Incident
from incidents.base.oversight import OverseenAction, for_life_safety, require_approval
from incidents.operations.command.commanders.decisions import commander_names
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.situation.models import SituationReport
from mac.information.releases.actions.topics import uncleared_in
from mac.information.releases.checks import flaws_in
from mac.information.releases.facts import approved_report, conflicts_in
from mac.information.releases.integrity import is_unaltered
from mac.information.releases.models import UNPUBLISHED, Release
from mac.information.releases.queries import approving_commanders, pending_approvers


@refusal(
    "Nothing is published until every commander, or the delegate they have all named, has "
    "approved that exact version.",
    code="approval_required",
)
def require_command_approval(release: Release) -> Problem | None:
    if not approving_commanders(release.incident).exists():
        return Conflict(
            f"Nobody has command of {release.incident}, so nobody can approve.",
            next_step="Establish command first.",
        )
    if missing := pending_approvers(release):
        return Conflict(
            f"Version {release.version} still needs approval from {commander_names(missing)}.",
            next_step="Request approval.",
        )
    return None


def require_delegated_power(actor: Actor, release: Release, seats: Iterable[Commander]) -> None:
    """Require that each commander's delegation, if they have one, lets them approve this."""
    purpose = "a public safety notice" if release.is_for_life_safety else ""
    with for_life_safety(purpose):
        for seat in seats:
            require_approval(actor, OverseenAction.APPROVE_INFORMATION, release.incident, seat)


@refusal(
    "Nothing is published unless its text, translations, alert, attachments and approvals are the "
    "ones in the journal.",
    code="release_altered",
)
def require_unaltered(release: Release) -> Problem | None:
    if is_unaltered(release):
        return None
    return Conflict(
        f"This release was changed outside MACS after version {release.version} was saved.",
        next_step="Draft it again, and ask a MACS administrator to run `macs verify`.",
    )


@refusal(
    "The cause, victims' names and other topics that command has restricted need each commander's "
    "separate clearance.",
    code="sensitive_topic",
)
def require_topics_cleared(
    release: Release, *, cleared_for: Release | None = None
) -> Problem | None:
    if topics := uncleared_in(release, cleared_for=cleared_for):
        return Conflict(
            f"Command has not cleared these restricted topics: {listed(topics)}.",
            next_step="Ask command to clear them, or remove them from the release.",
        )
    return None


@refusal(
    "Nothing is approved or published with an unfilled placeholder, an outdated translation, "
    "or an alert that fails its checks.",
    code="release_not_ready",
)
def require_release_ready(release: Release) -> Problem | None:
    if flaws := [each for each in flaws_in(release) if each.blocks]:
        return Conflict(
            " ".join(each.message for each in flaws),
            next_step="Edit the release first.",
            flaws=[each.code for each in flaws],
        )
    return None


@advisory(
    "The figures in an unpublished release differ from the latest approved situation report.",
    code="figures_conflict",
    within=Incident,
    following=[Incident, Release, SituationReport],
)
def figures_conflict(incident: Incident) -> Findings:
    pending = fetch(lambda i: Release.objects.filter(incident=i, status__in=UNPUBLISHED), incident)
    report = approved_report(incident) if pending and incident.is_open else None
    for release in pending:
        # Everyone on the incident sees an advisory, so it does not quote the draft.
        if differing := dict(conflicts_in(release, report)):
            figures = listed(name.replace("_", " ") for name in differing)
            yield Finding(release, f"A release differs from the approved report on {figures}.")
