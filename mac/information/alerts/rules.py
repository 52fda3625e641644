from collections.abc import Sequence

from core.folding import fold_text
from core.problems import Conflict, Problem
from core.rules.advisories import Due, Finding, Findings, advisory
from core.rules.catalog import refusal
from core.times import local_text
from core.wording import listed
from incidents.base.incident.models import Incident
from mac.information.alerts.models import AlertMessage, alerts_in_force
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
    if not reached or set(map(fold_text, confirmed)) == set(map(fold_text, reached)):
        return None
    return Conflict(
        f"This alert is for every phone in {listed(reached, 100)}.",
        field="counties",
        next_step="Confirm each county by name, or draw a smaller area.",
    )


@advisory(
    "An incident is closed, and one of its alerts is still in force.",
    code="alert_in_force",
    within=Incident,
    following=[Incident, AlertMessage],
)
def alert_in_force(incident: Incident) -> Findings:
    for alert in [] if incident.is_open else alerts_in_force(incident):
        until = local_text(alert.expires_at, incident.time_zone)
        message = f"The incident is closed, but “{alert.headline}” is in force until {until}."
        yield Finding(alert.release, message)
        # This deadline clears the advisory when the alert expires.
        yield Finding(alert, "", Due(alert.expires_at, "Alert expires"))


def whole_counties(release: Release) -> list[str]:
    alert = release.alert
    is_unbounded = alert and alert["wireless_handling"] and not alert["geometry"]
    return [each["name"] for each in alert["counties"]] if alert and is_unbounded else []
