"""Whose authority stands behind a release. It is worked out from the present facts every time."""

from collections.abc import Collection
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone

from agencies.directory.models import Agency, Authority
from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import lineage
from agencies.people.models import Membership, Person
from areacommand.delegations.models import Delegation, within_same_complex
from areacommand.mobilization.models import Mobilization
from core.access.models import Badge
from core.access.policy import Viewer
from core.accounts.models import Account
from core.journal.models import Event
from incidents.base.incident.models import Incident
from incidents.base.oversight import OverseenAction
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.complex_parts.models import complex_membership, parts_of
from mac.information.authority.access import managed_by, manager_badge
from mac.information.authority.models import EocApproval
from mac.information.authority.places import places_of, with_ancestors
from mac.information.releases.models import Release
from mac.information.releases.queries import approving_commanders


def records_authorities() -> bool:
    """An authority that has ended counts, so that ending the last one lets nobody in."""
    return Authority.objects.exists()


def publishing_agencies() -> QuerySet[Agency]:
    holding = Authority.objects.current().values("agency")
    return Agency.objects.filter(Q(may_publish=True) | Q(id__in=holding))


def agencies_of(account: Account) -> set[UUID]:
    return set(
        Membership.objects.current().filter(account=account).values_list("agency", flat=True)
    )


def agencies_behind_command(incident: Incident) -> set[UUID]:
    """Return the commanders' own agencies, and those that delegated public information to them.

    The lead agency is not among them, because command can name any agency as the lead.
    """
    own = {agency for each in approving_commanders(incident) for agency in _agencies_of_seat(each)}
    return own | _delegating_agencies(incident)


def issuing_agency(release: Release, publisher: Account | None) -> Agency | None:
    """Return the agency in whose name the release can go out, preferring the lead agency."""
    incident = release.incident
    if not records_authorities():
        return incident.agency
    lead = (
        publishing_agencies().filter(id=incident.agency_id).first() if incident.agency_id else None
    )
    behind = publishing_agencies().filter(id__in=_agencies_behind(release))
    is_leads_own = publisher and incident.agency_id in agencies_of(publisher)
    if first := behind.order_by("name").first():
        is_leads_word = lead and (is_leads_own or lead in behind or _has_taken_part(lead, incident))
        return lead if is_leads_word else first
    return lead if is_leads_own or places_approved_by_eoc(release) else None


def places_beyond_command(release: Release) -> set[Jurisdiction]:
    """Return the release's places in which no commander has authority, own or delegated."""
    if not records_authorities() or not (places := places_of(release)):
        return set()
    held = Authority.objects.current().filter(agency__in=_agencies_behind(release))
    covered = set(held.values_list("jurisdiction", flat=True))
    return {each for each in places if covered.isdisjoint(above.id for above in lineage(each))}


def eoc_decisions(release: Release) -> QuerySet[EocApproval]:
    return release.eoc_approvals.filter(version=release.version).order_by("created_at")


def places_approved_by_eoc(release: Release) -> set[Jurisdiction]:
    """Like a commander's, a manager's approval counts only while they hold the position."""
    latest = {each.account: each for each in eoc_decisions(release).select_related("account")}
    approved: set[Jurisdiction] = set()
    for account, decision in latest.items():
        if decision.agrees and account.is_active:
            places = Jurisdiction.objects.filter(id__in=decision.jurisdictions)
            approved |= managed_by(Viewer.of(account), places)
    return approved


def eoc_refusal(release: Release) -> EocApproval | None:
    """Return a request for changes that no manager over the same places has since reversed."""
    latest = {place: each for each in eoc_decisions(release) for place in each.jurisdictions}
    return next((each for each in latest.values() if not each.agrees), None)


def places_to_decide(viewer: Viewer, release: Release) -> set[Jurisdiction]:
    """Return the places for which the viewer, as an EOC manager, can decide on the release."""
    if viewer.account.limited_to_incident not in {None, release.incident_id}:
        return set()
    has_decision = eoc_decisions(release).exists()
    # A draft stays within its incident until someone asks for approval.
    if release.status == Release.Status.DRAFT and not (has_decision or viewer.may_see(release)):
        return set()
    if has_decision or managed_by(viewer, places_beyond_command(release)):
        return managed_by(viewer, places_of(release))
    return set()


def managers_over(places: Collection[Jurisdiction]) -> list[Account]:
    badges = Badge.objects.filter(name__in=[manager_badge(p.id) for p in with_ancestors(places)])
    people = [holder.partition(":")[2] for holder in badges.values_list("holder", flat=True)]
    managers = Account.objects.filter(person__in=Person.objects.filter(id__in=people))
    return list(managers.filter(is_active=True).order_by("username"))


def agencies_over(places: Collection[Jurisdiction]) -> QuerySet[Agency]:
    held = Authority.objects.current().filter(jurisdiction__in=with_ancestors(places))
    return Agency.objects.filter(id__in=held.values("agency")).order_by("name")


def _agencies_behind(release: Release) -> set[UUID]:
    behind = agencies_behind_command(release.incident)
    return (
        behind | _agencies_led_by_teams(release.incident) if release.is_for_life_safety else behind
    )


def _agencies_led_by_teams(incident: Incident) -> set[UUID]:
    """A team holds an agency's seat until it hands back, however narrow or old its delegation."""
    seats = {(each.person_id, each.agency_id) for each in approving_commanders(incident)}
    teams = Mobilization.objects.filter(
        within_same_complex("incident", incident),
        Q(ended_at=None) | Q(ended_at__gte=incident.closed_at or timezone.now()),
    )
    return {
        each.delegation.agency_id
        for each in teams.select_related("delegation")
        if any((person_id, each.delegation.agency_id) in seats for person_id in each.person_ids)
    }


def _has_taken_part(agency: Agency, incident: Incident) -> bool:
    """Command can name a lead agency that has never heard of the incident."""
    members = Membership.objects.filter(agency=agency, is_pending=False).values("account")
    speakers = Account.objects.filter(Q(id__in=members) | Q(is_admin=True)).values("id")
    return Event.objects.filter(scope_id=incident.id, actor_id__in=speakers).exists()


def _agencies_of_seat(commander: Commander) -> set[UUID]:
    if account := Account.objects.filter(person=commander.person_id).first():
        return agencies_of(account)
    # Anyone can enter a name as another agency's commander. So a commander who has no account
    # carries only the authority of those who record their decisions.
    own = {commander.person.agency_id}
    recorders = [each.account for each in commander.recorders.select_related("account")]
    vouched = [own if each.is_admin else agencies_of(each) for each in recorders]
    return set.intersection(*vouched) if vouched else own


def _delegating_agencies(incident: Incident) -> set[UUID]:
    scopes = [incident.id, *(each.incident_id for each in parts_of(incident))]
    if part := complex_membership(incident):
        scopes.append(part.complex_id)
    # Closing ends a delegation, and the all-clear that follows still needs its authority.
    moment = incident.closed_at or timezone.now()
    given = Delegation.objects.filter(
        Q(ended_at=None) | Q(ended_at__gte=moment),
        scope_id__in=scopes,
        effective_at__lte=moment,
        expires_at__gt=moment,
    )
    return {each.agency_id for each in given if OverseenAction.APPROVE_INFORMATION in each.powers}
