"""Whose Home shows each warning. The page of its incident or center shows it to everyone."""

from collections.abc import Collection, Iterator, Sequence
from uuid import UUID

from django.db.models import Q

from agencies.people.access import APPOINT
from areacommand.centers.access import ALLOCATE
from console.frame.advisories import LIFE_SAFETY
from core.access.models import Badge
from core.access.policy import Audience, Grants, Viewer, grants_in
from core.access.roles import ACKNOWLEDGE, ADMINISTRATORS, MANAGE, ROLES
from core.accounts.models import Account
from core.rules.models import Advisory
from incidents.base import roles
from mac.information.releases.access import APPROVE, DRAFT, RETRACT, SET_ZONE_STATUS

_CODES_BY_RIGHTS = {
    (APPOINT,): [
        "commander_without_post",
        "not_qualified",
        "position_unfilled",
        "position_vacated",
    ],
    (roles.CHANGE_COMMAND,): [
        "command_post_missing",
        "junior_commander",
        "mobile_command_overdue",
        "progress_report_due",
        "transfer_limit",
        "unified_command_needed",
    ],
    (roles.DIRECT,): [
        "group_needed",
        "operations_too_large",
        "span_of_control",
        "staging_below_minimum",
        "team_size",
    ],
    (roles.DIRECT, roles.STOP_WORK, roles.PLAN): ["work_rest"],
    (roles.DIRECT, ALLOCATE): ["road_closure_overdue"],
    (roles.SUPPORT,): ["branch_channel"],
    (roles.LIAISE,): ["no_representative", "relief_due"],
    (roles.REQUEST,): [
        "alarms_before_mutual_aid",
        "arrival_overdue",
        "resource_reassigned",
        "resource_recalled",
    ],
    (roles.REQUEST, roles.OVERSEE): ["loan_overdue", "request_overdue"],
    (roles.RELEASE_RESOURCES,): ["recall_overdue", "recall_pending", "surplus_unit_awaited"],
    (roles.PLAN,): ["arrival_time_missing", "assignment_limit", "demob_overdue"],
    (roles.PLAN, roles.DECIDE): ["plan_hours_changed", "plan_not_approved"],
    (roles.EDIT, roles.DECIDE): ["sitrep_due"],
    (roles.DECIDE, roles.SET_OBJECTIVES, ALLOCATE): ["delegation_exceeded", "delegation_expiring"],
    (roles.VIEW_COSTS, roles.SET_OBJECTIVES): ["cost_ceiling_near"],
    (roles.RESTRICT,): ["emergency_access_taken"],
    (DRAFT,): ["figures_conflict", "jic_agency_missing"],
    (DRAFT, APPROVE): ["template_disabled"],
    (RETRACT, roles.OVERSEE): ["alert_in_force", "zones_not_lifted"],
    (SET_ZONE_STATUS,): ["notice_shelter_closed", "zone_alert_expired"],
    (ALLOCATE,): ["restricted_approval_waiting"],
    (MANAGE,): ["eoc_position_vacated", "jic_position_vacated", "team_position_vacated"],
}
# The rights with which someone can act on each warning. Any other goes to its scope's staff.
ACTED_ON_WITH: dict[str, Sequence[str]] = {
    **{code: rights for rights, codes in _CODES_BY_RIGHTS.items() for code in codes},
    **dict.fromkeys(LIFE_SAFETY, (ACKNOWLEDGE, roles.ACCOUNT_FOR_CREWS, roles.DECIDE)),
}


def addressed_to(viewer: Viewer, advisories: Sequence[Advisory]) -> list[Advisory]:
    """Keep the warnings that are for this viewer, of those that the viewer can see.

    Each goes to the first of its audiences in which someone can sign in, or else to everyone.
    """
    grants = grants_in({each.scope_id for each in advisories})
    audiences = {each: list(_audiences(each, grants[each.scope_id])) for each in advisories}
    holders = {name for chain in audiences.values() for each in chain for name in each.holders}
    readers = _viewers_among(holders)

    def is_mine(advisory: Advisory) -> bool:
        for audience in audiences[advisory]:
            if viewer.is_among(audience):
                return True
            if any(each.is_among(audience) for each in readers):
                return False
        return True

    return [each for each in advisories if is_mine(each)]


def _audiences(advisory: Advisory, grants: Grants) -> Iterator[Audience]:
    """Those who can act on it, then those who can find someone to, and then all of the staff."""

    def holding(*rights: str) -> set[str]:
        return {holder for holder, role in grants if ROLES[role].rights.intersection(rights)}

    able = holding(*ACTED_ON_WITH.get(advisory.code, [ACKNOWLEDGE]))
    if advisory.code not in LIFE_SAFETY:
        # Administrators have these rights at every incident, without working at any of them.
        able.discard(ADMINISTRATORS)
    for holders in (able, holding(roles.ASSIGN_LEAD), holding(ACKNOWLEDGE)):
        yield Audience(advisory.scope_id, holders, is_everyone=False)


def _viewers_among(holders: Collection[str]) -> list[Viewer]:
    badged = Badge.objects.filter(name__in=holders).values_list("holder", flat=True)
    names = [each.partition(":") for each in {*holders, *badged}]

    def ids_of(kind: str) -> list[UUID]:
        return [UUID(key) for prefix, _, key in names if prefix == kind and "/" not in key]

    named = Q(id__in=ids_of("account")) | Q(person__in=ids_of("person")) | Q(is_admin=True)
    return list(Viewer.of_each(list(Account.objects.filter(named, is_active=True))).values())
