from collections.abc import Sequence

from core.problems import Conflict, Problem
from core.rules.catalog import refusal
from core.wording import listed
from mac.information.releases.models import Release


@refusal(
    "Nothing from an exercise is sent as an actual alert or appears on the actual alert feed.",
    code="exercise_not_actual",
)
def require_exercise_not_actual(release: Release, status: str) -> Problem | None:
    if release.is_exercise and status == "Actual":
        return Conflict(
            f"{release.incident} is an exercise.",
            field="status",
            next_step="For a real emergency, open a separate incident.",
        )
    return None


@refusal(
    "A wireless alert with no polygon or circle reaches whole counties. The publisher must confirm "
    "them by name.",
    code="alert_area_unconfirmed",
)
def require_counties_confirmed(release: Release, confirmed: Sequence[str]) -> Problem | None:
    reached = whole_counties(release)
    if not reached or {each.casefold() for each in confirmed} == {n.casefold() for n in reached}:
        return None
    return Conflict(
        f"This alert is for every phone in {listed(reached, 100)}.",
        field="counties",
        next_step="Confirm each county by name, or draw a smaller area.",
    )


def whole_counties(release: Release) -> list[str]:
    alert = release.alert
    is_unbounded = alert and alert["wireless_handling"] and not alert["geometry"]
    return [each["name"] for each in alert["counties"]] if alert and is_unbounded else []
