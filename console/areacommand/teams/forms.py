from typing import Any

from django.utils import timezone

from agencies.directory.models import Agency
from agencies.people.access import APPOINT, DELEGATE, DISPATCH
from agencies.teams.models import Team, TeamMember
from agencies.teams.rotation import on_call_period
from areacommand.delegations.models import POWERS, Delegation
from areacommand.mobilization.models import Mobilization
from areacommand.mobilization.succession import is_partner
from areacommand.oversight.models import area_command_over
from console.forms.catalog import Form, anywhere
from console.forms.fields import NAME, PERSON, REASON, Field
from console.frame.rights import Rights
from console.incidents.base.incident.forms.register import own_agency
from core.access.actor import Actor
from core.access.policy import Viewer
from core.access.roles import MANAGE
from core.records import Scope
from incidents.base import roles
from incidents.base.incident.commitments import competing_with
from incidents.base.incident.models import Incident
from incidents.operations.liaison.participation.models import Participation

TEAM = [
    NAME,
    Field("type", help="From Type 1, for the most complex incidents, to Type 5."),
    Field(
        "on_call_from",
        "On-call period starts",
        "The start of any on-call period. Leave blank if there is no rotation.",
    ),
    Field("on_call_days", "Days on call", is_narrow=True),
    Field("rotation_days", "Days in the full rotation", is_narrow=True),
]
TERMS = [
    Field("purpose", "Scope"),
    Field("limits"),
    Field("powers", control="choices", may_be_empty=True),
    Field("cost_ceiling", "Cost ceiling, in dollars"),
    Field("expires_at", "Ends"),
]
STARTS = Field("effective_at", "Starts", "Leave blank to start now.", is_extra=True)


def may_sign(rights: Rights, delegation: Delegation) -> bool:
    source = delegation.source
    return rights.may(DELEGATE, delegation.agency) or bool(source and rights.may(DELEGATE, source))


def may_hand_back(rights: Rights, mobilization: Mobilization) -> bool:
    return may_sign(rights, mobilization.delegation) or (
        rights.may(roles.CHANGE_COMMAND, mobilization)
        and not is_partner(Actor(rights.viewer.account), mobilization)
    )


def agencies_to_sign_for(viewer: Viewer, scope: Any) -> list[tuple[object, str]]:
    incidents = [scope] if isinstance(scope, Incident) else getattr(scope, "open_incidents", list)()
    responsible = Participation.objects.filter(
        incident__in=incidents, role=Participation.Role.JURISDICTIONAL, released_at=None
    )
    signed = Delegation.objects.current().filter(scope_id=scope.id).values("agency")
    agencies = Agency.objects.filter(id__in=responsible.values("agency")).exclude(id__in=signed)
    if not viewer.account.is_admin:
        agencies = agencies.filter(id__in=viewer.scopes_with(DELEGATE))
    return list(agencies.order_by("name").values_list("id", "name"))


def sources(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    over = area_command_over(incident)
    if over is None or not viewer.may(DELEGATE, over.ref):
        return []
    passed_on = Delegation.objects.current().filter(scope_id=incident.id).values("agency")
    held = Delegation.objects.current().filter(scope_id=over.id).exclude(agency__in=passed_on)
    return [(each.id, str(each)) for each in held.select_related("agency")]


def initial_from_source(viewer: Viewer, incident: Incident) -> dict[str, Any]:
    source = Delegation.objects.filter(id__in=[id for id, _ in sources(viewer, incident)]).first()
    return {name: getattr(source, name) for name in ["limits", "powers", "expires_at"] if source}


def available_teams(viewer: Viewer, delegation: Delegation) -> list[tuple[object, str]]:
    incident, now = Incident.objects.filter(id=delegation.scope_id).first(), timezone.now()
    out = Mobilization.objects.current().filter(competing_with(incident)).values("team")
    free = Team.objects.filter(is_available=True).exclude(id__in=out).select_related("agency")
    on_call = {
        team: bool((turn := on_call_period(team, now)) and turn.starts_at <= now) for team in free
    }
    return [
        (team.id, f"{team}, type {team.type}{', on call' if on_call[team] else ''}")
        for team in sorted(on_call, key=lambda each: (not on_call[each], each.type, each.name))
    ]


Form(
    "form-team",
    "Form an incident management team",
    calls="teams",
    offered_to=anywhere(DISPATCH),
    fields=[Field("agency", "Sponsor", lookup="agencies"), *TEAM],
    initial=own_agency,
    button="Form a team",
    then="/teams/{id}/",
)
Form(
    "edit-team",
    "Edit {record}",
    calls="teams/edit",
    about=Team,
    offered_to=MANAGE,
    fields=[*TEAM, Field("is_available", "Available")],
    button="Save",
)
Form(
    "add-team-member",
    "Add to the roster of {record}",
    calls="team-members",
    about=Team,
    offered_to=APPOINT,
    fields=[Field("position"), Field("standing", "Serves as"), *PERSON],
    button="Add to the roster",
)
Form(
    "edit-team-member",
    "Roster status of {record}",
    calls="team-members/edit",
    about=TeamMember,
    offered_to=lambda rights, member: (
        member.person_id == rights.viewer.account.person_id or rights.may(APPOINT, member)
    ),
    fields=[Field("is_available", "Available"), Field("standing", "Serves as")],
    button="Save",
)
Form(
    "end-team-member",
    "Remove {record} from the roster",
    calls="team-members/end",
    about=TeamMember,
    offered_to=APPOINT,
    fields=[REASON],
    button="Remove",
    is_destructive=True,
)
Form(
    "sign-delegation",
    "Delegation of authority for {record}",
    calls="delegations",
    about=Scope,
    offered_to=lambda rights, scope: bool(agencies_to_sign_for(rights.viewer, scope)),
    intro=(
        "Once the delegation starts, whoever commands for this agency must stay within it. It "
        "does not limit tactics, life safety, or another agency's commander."
    ),
    fields=[
        Field("agency", "On behalf of", options=agencies_to_sign_for, required=True),
        *TERMS,
        STARTS,
        Field("signed_by", help="If someone else signed it on paper.", is_extra=True),
    ],
    initial=lambda viewer, scope: {"powers": list(POWERS)},
    button="Sign a delegation",
)
Form(
    "pass-on-delegation",
    "Delegate to the commander of {record}",
    calls="delegations",
    about=Incident,
    offered_to=lambda rights, incident: bool(sources(rights.viewer, incident)),
    intro="This cannot be broader than the area command's own delegation.",
    fields=[Field("source", "From", options=sources, required=True), *TERMS, STARTS],
    initial=initial_from_source,
    button="Delegate",
)
Form(
    "amend-delegation",
    "Amend: {record}",
    calls="delegations/edit",
    about=Delegation,
    offered_to=may_sign,
    fields=TERMS,
    button="Amend",
)
Form(
    "end-delegation",
    "End: {record}",
    calls="delegations/end",
    about=Delegation,
    offered_to=may_sign,
    fields=[REASON],
    button="End delegation",
    is_destructive=True,
)
Form(
    "mobilize-team",
    "Put a team in command",
    calls="mobilizations",
    about=Delegation,
    offered_to=may_sign,
    intro=(
        "Do this after the team arrives. It takes this agency's seat in command immediately, and "
        "its members take their positions."
    ),
    fields=[Field("team", options=available_teams), Field("in_briefing", "In-briefing")],
    button="Mobilize a team",
)
Form(
    "mobilize-supporting-team",
    "Bring in a team and keep command",
    calls="mobilizations",
    about=Delegation,
    offered_to=may_sign,
    intro=(
        "Do this after the team arrives. Its members take their positions, and its commander "
        "serves as a deputy. The delegation then limits only the team."
    ),
    fields=[Field("team", options=available_teams), Field("in_briefing", "In-briefing")],
    fixed=lambda delegation: {"takes_command": False},
    button="Add a team, keep command",
)
Form(
    "release-team",
    "Release {record}",
    calls="mobilizations/hand-back",
    about=Mobilization,
    offered_to=may_hand_back,
    intro="The team's members leave their positions, and its delegation ends.",
    fields=[Field("out_briefing", "Out-briefing")],
    button="Release the team",
)
Form(
    "hand-back",
    "Transfer command back from {record}",
    calls="mobilizations/hand-back",
    about=Mobilization,
    offered_to=may_hand_back,
    intro=(
        "The person you choose takes command immediately. The team is released, and its "
        "delegation ends."
    ),
    fields=[*PERSON, Field("out_briefing", "Out-briefing")],
    button="Transfer command back",
)
