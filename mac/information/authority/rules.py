from collections.abc import Collection
from functools import partial

from agencies.jurisdictions.models import Jurisdiction
from core.accounts.models import Account
from core.problems import Conflict, Forbidden, Problem
from core.rules.catalog import refusal
from core.wording import listed
from mac.information.alerts.checks import Flaw
from mac.information.authority import queries
from mac.information.releases.models import Release


@refusal(
    "Only an agency that has authority in some jurisdiction, or that the administrator allows, "
    "publishes. This applies once the installation has recorded any authority.",
    code="agency_cannot_publish",
)
def require_publishing_agency(release: Release, publisher: Account | None) -> Problem | None:
    if not (release.is_public and queries.records_authorities()):
        return None
    if queries.issuing_agency(release, publisher):
        return None
    return Forbidden(
        "No agency in command of this incident has authority in a jurisdiction, or permission to "
        "publish.",
        next_step="Add a commander from an agency that has authority, or get its delegation. "
        "A MACS administrator can also allow your agency to publish, on the agency's page.",
    )


@refusal(
    "An alert or an evacuation needs approval from a commander with authority, own or delegated, "
    "in each jurisdiction that it names or touches, or from a manager of the EOC over it. This "
    "applies once the installation has recorded any authority.",
    code="authority_required",
)
def require_local_authority(
    release: Release, *, approved_as: Release | None = None
) -> Problem | None:
    source = approved_as or release
    if refused := queries.eoc_refusal(source):
        return Conflict(
            f"{refused} returned this version for changes: {refused.comment}",
            next_step="Edit the release, then request approval again.",
        )
    if places := queries.places_beyond_command(release) - queries.places_approved_by_eoc(source):
        return Conflict(
            f"No commander has authority in {listed(sorted(each.name for each in places))}.",
            next_step=_quickest_way(places),
        )
    return None


def authority_flaws(release: Release, publisher: Account | None) -> list[Flaw]:
    """Return the authority that a draft lacks. It can still be submitted and approved."""
    flaws = []
    for require in (
        partial(require_publishing_agency, release, publisher),
        partial(require_local_authority, release),
    ):
        try:
            require()
        except Problem as problem:
            flaws.append(Flaw(problem.code, f"{problem.detail} {problem.next_step}"))
    return flaws


def _quickest_way(places: Collection[Jurisdiction]) -> str:
    ways = []
    if managers := [each.display_name for each in queries.managers_over(places)]:
        ways.append(
            f"Ask for approval, then call an EOC manager ({listed(managers)}), who can approve it "
            "on the JIC page."
        )
    if agencies := list(queries.agencies_over(places)):
        ways.append(
            f"An agency with authority there ({listed(agencies)}) can join command or "
            "delegate to it."
        )
    ways = ways or ["Ask a MACS administrator to record who has authority there."]
    ways.append("To publish now, give it an alert area that lies where command has authority.")
    return " ".join(ways)
