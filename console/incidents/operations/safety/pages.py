from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet

from console.frame.pages import Parts
from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, IncidentPage
from console.incidents.operations.tactics.forms import may_report_for
from core.rules.models import Advisory
from incidents.base import roles
from incidents.operations.board.board import Node
from incidents.operations.command.complex_parts.models import parts_of
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.accountability.models import (
    MissingPerson,
    PostHolder,
    RollCall,
    RollCallAnswer,
    ZoneEntry,
)
from incidents.operations.safety.emergencies.models import Emergency
from incidents.operations.safety.hazards.models import Hazard

ROLL_CALL: Parts = {"safety/_roll_call": [RollCall, RollCallAnswer, MissingPerson, CheckIn]}


@dataclass(frozen=True)
class UnansweredUnits:
    """One supervisor's units that have not answered the PAR.

    Each unit is paired with whether the viewer can answer for it.
    """

    node: Node
    units: list[tuple[CheckIn, bool]]
    may_answer_for_all: bool


class ParPage(IncidentPage):
    filled_by = {"safety/_roll_call": [RollCall, MissingPerson]}

    @cached_property
    def unanswered_units(self) -> list[UnansweredUnits]:
        roll_call, rights = self.board.open_roll_call, self.rights
        if roll_call is None:
            return []
        answered = set(roll_call.answers.values_list("check_in", flat=True))
        rights.load(unit.agency for unit in self.board.on_scene)
        accounts_for_all = rights.may(roles.ACCOUNT_FOR_CREWS, self.record)
        return [
            UnansweredUnits(
                node,
                [(unit, may_report_for(rights, unit)) for unit in silent],
                bool(node.element) and (accounts_for_all or rights.supervises(node.element)),
            )
            for node in self.board.nodes.values()
            if (silent := [unit for unit in node.units if unit.id not in answered])
        ]

    @property
    def complex_roll_calls(self) -> QuerySet[RollCall]:
        parts = parts_of(self.record).values("incident")
        return RollCall.objects.current().filter(incident__in=parts).select_related("incident")

    @cached_property
    def uncounted(self) -> list[str]:
        return [holder["name"] for holder, _ in self.unanswered_holders]

    @cached_property
    def unanswered_holders(self) -> list[tuple[PostHolder, bool]]:
        """The post holders who have not answered, each with whether the viewer can answer."""
        roll_call, rights = self.board.open_roll_call, self.rights
        accounts_for_all = rights.may(roles.ACCOUNT_FOR_CREWS, self.record)
        elements = self.board.elements
        own = {str(self.account.person_id)} | {
            str(post.person_id)
            for post in self.board.staff
            if post.element_id and rights.supervises(elements[post.element_id])
        }
        awaited = roll_call.awaited if roll_call else []
        return [(each, accounts_for_all or each["person"] in own) for each in awaited]


@page_at("incidents/<uuid:id>/safety/", name="safety")
class Safety(ParPage):
    template = "safety/safety.html"
    parts = {
        **HEADING,
        **ROLL_CALL,
        "incident/_advisories": [Advisory],
        "safety/_awaited": [Emergency],
        "safety/_zone": [ZoneEntry, CheckIn, RollCall],
        "safety/_hazards": [Hazard],
    }

    @property
    def inside(self) -> list[tuple[ZoneEntry, CheckIn]]:
        units = {unit.id: unit for unit in self.board.on_scene}
        self.rights.load(unit.agency for unit in units.values())
        for entry in self.board.in_zone.values():
            entry.check_in = units[entry.check_in_id]
        return [(entry, entry.check_in) for entry in self.board.in_zone.values()]

    @property
    def outside(self) -> list[CheckIn]:
        return [unit for unit in self.board.assigned_units if unit.id not in self.board.in_zone]

    @property
    def hazards(self) -> QuerySet[Hazard]:
        return Hazard.objects.current().filter(incident=self.record).order_by("started_at")
