from core.journal.locks import lock_name
from core.problems import Conflict, Problem
from core.rules.advisories import Due, Finding, Findings, advisory
from core.rules.catalog import refusal
from core.wording import listed
from incidents.base.incident.models import Incident
from mac.information.alerts.checks import Flaw
from mac.information.alerts.models import AlertMessage, MessageType
from mac.information.evacuation.notices.checks import flaws_among_notices
from mac.information.evacuation.notices.conflicts import Overlaps, describe
from mac.information.evacuation.notices.drawn_alerts import alerts_contrary_to
from mac.information.evacuation.notices.shelters import shelters_no_longer_open
from mac.information.evacuation.queries import notices_in_force
from mac.information.releases.models import Release


def require_zones_settled(release: Release) -> None:
    if release.evacuation:
        # Each incident has its own lock, so two could otherwise each pass, unaware of the other.
        lock_name("zone notices")
        flaws = {each.code: each for each in flaws_among_notices(Overlaps(release))}
        require_zones_unchanged(release, flaws.get("zones_changed"))
        require_no_zone_conflict(release, flaws.get("zone_conflict"))


@refusal(
    "A notice cannot contradict another that stands for the same ground, unless someone overrides "
    "the conflict by name, with a reason that command approves.",
    code="zone_conflict",
)
def require_no_zone_conflict(release: Release, flaw: Flaw | None) -> Problem | None:
    if flaw is None:
        return None
    return Conflict(
        flaw.message,
        next_step="Ask its issuer to change it, or override the conflict with a reason.",
        about=str(release.ref),
    )


@refusal(
    "A notice cannot lower or lift a status that a zone was given after the notice was drafted.",
    code="zones_changed",
)
def require_zones_unchanged(release: Release, flaw: Flaw | None) -> Problem | None:
    if flaw is None:
        return None
    return Conflict(flaw.message, next_step="Draft it again.", about=str(release.ref))


@advisory(
    "Two published notices tell people in the same place to do different things.",
    code="zones_contradict",
    within=Incident,
    following=[Release],
)
def zones_contradict(incident: Incident) -> Findings:
    expirations = []
    for notice in notices_in_force(incident):
        overlaps = Overlaps(notice)
        alerts = alerts_contrary_to(overlaps.zones)
        expirations += [each.expires_at for each in alerts]
        causes = [f"The alert “{each.headline}” covers the same ground." for each in alerts]
        if said := " ".join([describe(overlaps.contradictions), *causes]).strip():
            yield Finding(notice, f"“{notice}” is contradicted. {said}")
    if expirations:
        # This deadline clears the advisory when the other alert expires.
        yield Finding(incident, "", Due(min(expirations), "Contradicting alert expires"))


@advisory(
    "A zone's order or warning still stands, but its alert has expired.",
    code="zone_alert_expired",
    within=Incident,
    following=[Release, AlertMessage],
)
def zone_alert_expired(incident: Incident) -> Findings:
    for notice in notices_in_force(incident):
        sent = notice.alert_messages.exclude(message_type=MessageType.CANCEL).defer("document")
        for alert in sent:
            message = f"“{notice}” stands until it is lifted, but its alert has expired."
            yield Finding(notice, message, Due(alert.expires_at, "Zone alert expires"))


@advisory(
    "A notice in force sends people to a shelter that is now full or closed.",
    code="notice_shelter_closed",
    within=Incident,
    following=[Release],
)
def notice_shelter_closed(incident: Incident) -> Findings:
    for notice in notices_in_force(incident):
        if closed := shelters_no_longer_open(notice):
            yield Finding(notice, f"“{notice}” names a full or closed shelter: {listed(closed)}.")


@advisory(
    "An incident is closed, and zones are still under its order or warning.",
    code="zones_not_lifted",
    within=Incident,
    following=[Incident, Release],
)
def zones_not_lifted(incident: Incident) -> Findings:
    for notice in [] if incident.is_open else notices_in_force(incident):
        yield Finding(notice, f"The incident is closed, but “{notice}” stands until it is lifted.")
