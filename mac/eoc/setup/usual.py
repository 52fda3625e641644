"""The agencies that most counties have, and the roles that a pasted list can give."""

from dataclasses import dataclass

from agencies.directory.models import Discipline
from agencies.people.models import Membership
from mac.eoc.staffing.models import EocMember


@dataclass(frozen=True)
class UsualAgency:
    label: str
    # These two follow the name of the place, as in Lane County Fire and LANE-FIRE.
    name: str
    code: str
    # The first is its own. It gets the others unless another agency has them.
    disciplines: list[Discipline]
    # What people call it, in folded text.
    phrases: list[str]


USUAL_AGENCIES = {
    "emergency_management": UsualAgency(
        "Emergency management",
        "Emergency Management",
        "EM",
        [Discipline.EMERGENCY_MANAGEMENT],
        ["emergency management", "emergency manager", "em", "ema", "oem", "oes"],
    ),
    "fire": UsualAgency(
        "Fire", "Fire", "FIRE", [Discipline.FIRE, Discipline.HAZMAT], ["fire", "fd"]
    ),
    "sheriff": UsualAgency(
        "Sheriff or police",
        "Sheriff's Office",
        "LAW",
        [Discipline.LAW_ENFORCEMENT, Discipline.SEARCH_AND_RESCUE],
        ["sheriff", "sheriffs", "police", "law enforcement", "pd"],
    ),
    "ems": UsualAgency(
        "EMS", "EMS", "EMS", [Discipline.EMS], ["ems", "ambulance", "emergency medical services"]
    ),
    "public_works": UsualAgency(
        "Public works",
        "Public Works",
        "PW",
        [Discipline.PUBLIC_WORKS],
        ["public works", "dpw", "roads", "road and bridge"],
    ),
    "health": UsualAgency(
        "Health", "Public Health", "HEALTH", [Discipline.PUBLIC_HEALTH], ["public health", "health"]
    ),
}


@dataclass(frozen=True)
class UsualRole:
    label: str
    phrases: list[str]
    at_eoc: EocMember.Role | None = None
    in_agency: Membership.Role = Membership.Role.MEMBER


# When someone is given two roles at the EOC, or two in their agency, the earlier one is kept.
USUAL_ROLES = {
    "eoc_manager": UsualRole(
        "EOC manager",
        ["eoc manager", "eoc director", "emergency manager"],
        at_eoc=EocMember.Role.MANAGER,
    ),
    "pio": UsualRole(
        "PIO",
        ["pio", "public information", "information officer", "press officer", "spokesperson"],
        at_eoc=EocMember.Role.PIO,
    ),
    "liaison_officer": UsualRole(
        "Liaison officer", ["liaison", "liason", "lno", "lofr"], EocMember.Role.LIAISON_OFFICER
    ),
    "eoc_staff": UsualRole("EOC staff", ["eoc", "staff"], at_eoc=EocMember.Role.STAFF),
    "administrator": UsualRole(
        "Agency administrator", ["administrator", "admin"], None, Membership.Role.ADMINISTRATOR
    ),
    "executive": UsualRole("Executive", ["executive"], None, Membership.Role.EXECUTIVE),
    "dispatcher": UsualRole(
        "Dispatcher", ["dispatcher", "dispatch"], None, Membership.Role.DISPATCHER
    ),
    "member": UsualRole("Member", ["member", "responder"]),
}
