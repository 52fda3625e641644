"""The forms in an incident action plan (IAP). With no plan, they show the current incident."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.utils import timezone

from agencies.inventory.models import ResourceKind, format_count
from agencies.positions.catalog import COMMANDER, DIVISIONS_AND_GROUPS, OPERATIONS
from core.folding import fold_text
from incidents.ics_forms.figures import draw_chart
from incidents.ics_forms.sheets import Sheet, Source, clipped, joined, labeled, lines, numbered
from incidents.operations.board.board import Node
from incidents.operations.liaison.participation.models import Representative
from incidents.operations.liaison.participation.queries import representatives_at
from incidents.operations.organization.channels.models import Channel
from incidents.operations.organization.chart.models import Appointment, Element
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.casualties.models import Hospital
from incidents.operations.safety.hazards.models import Hazard
from incidents.planning.action_plans.models import ActionPlan, MedicalService, WorkAssignment
from incidents.planning.action_plans.queries import assignments_in, open_objectives
from incidents.planning.action_plans.review import Review

IAP_FORMS = ["202", "203", "204", "205", "205a", "206", "207", "208"]
WORKSHEETS = ["215", "215a"]
SECTION_BLOCKS = {
    "planning_chief": 5,
    "intelligence_chief": 5,
    "logistics_chief": 6,
    OPERATIONS: 7,
    "finance_chief": 8,
}


class PlanForms:
    def __init__(self, source: Source, plan: ActionPlan | None) -> None:
        self.source, self.board, self.incident = source, source.board, source.incident
        self.saved, self.plan = plan, plan or ActionPlan()
        self.period = plan.operational_period if plan else source.period
        self.when = source.when(self.plan.approved_at or timezone.now())
        self.prepared = f"{clipped(self.plan.prepared_by or 'MACS', 40)}, {self.when}"

    def sheets(self, form: str) -> list[Sheet]:
        is_draft = self.plan.approved_at is None
        if form == "204":
            filled = [
                (self._assignment_list(*each), str(each[0].element)) for each in self.assignments
            ]
        else:
            filled = [(self._fillers[form](), "")]
        return [
            self.source.sheet(form, {2: self.source.span(self.period), **v}, s, is_draft=is_draft)
            for v, s in filled
        ]

    @property
    def _fillers(self) -> dict[str, Any]:
        return {
            "202": self._objectives,
            "203": self._organization,
            "205": self._radio_plan,
            "205a": self._contacts,
            "206": self._medical_plan,
            "207": lambda: {3: draw_chart(self.board), 4: self.prepared},
            "208": self._safety_message,
            "215": self._worksheet,
            "215a": self._safety_analysis,
        }

    @cached_property
    def assignments(self) -> list[tuple[WorkAssignment, list[CheckIn]]]:
        if self.saved:
            return [(each, list(each.units.all())) for each in assignments_in(self.saved)]
        return [
            (
                WorkAssignment(
                    element=node.element, work=lines(*{u.task: 0 for u in node.all_units})
                ),
                node.all_units,
            )
            for node in self.board.nodes.values()
            if node.element and node.element.level in DIVISIONS_AND_GROUPS
        ]

    @cached_property
    def approved_by(self) -> str:
        if not (self.saved and self.saved.approved_at):
            return ""
        agreed = self.saved.approvals.filter(version=self.saved.version, agrees=True)
        return f"{clipped(joined(*dict.fromkeys(map(str, agreed))))}, {self.when}"

    @cached_property
    def representatives(self) -> list[Representative]:
        present = representatives_at(self.incident).select_related("agency")
        return list(present.order_by("checked_in_at", "created_at"))

    @cached_property
    def hazards(self) -> list[Hazard]:
        return list(Hazard.objects.current().filter(incident=self.incident).order_by("started_at"))

    @cached_property
    def channels(self) -> list[Channel]:
        order = Channel.Purpose.values
        return sorted(
            Channel.objects.filter(incident=self.incident),
            key=lambda c: (order.index(c.purpose), c.name),
        )

    @cached_property
    def _check_in_contacts(self) -> dict[str | None, str]:
        """Only contact details given at check-in. An agency's roster phone numbers are private."""
        return {
            member["person"]: unit.contact
            for unit in self.board.on_scene
            for member in unit.crew[:1]
        }

    def _contact(self, person_id: object, element: Element | None = None) -> str:
        return joined(self._check_in_contacts.get(str(person_id)), element and element.channel)

    def _site_safety(self) -> str:
        where = self.plan.site_safety_plan
        return f"Yes. Located at: {where}" if where else "No" if self.saved else ""

    def _objectives(self) -> dict[int, Any]:
        attached = (
            self.saved.attachments.filter(struck_at=None).order_by("created_at")
            if self.saved
            else ()
        )
        included = joined(*(f"ICS {each.upper()}" for each in IAP_FORMS), *attached)
        return {
            3: numbered(open_objectives(self.incident)),
            4: lines(
                self.plan.emphasis, labeled("General situational awareness", self.plan.weather)
            ),
            5: self._site_safety(),
            6: included if self.saved else "",
            7: self.prepared,
            8: self.approved_by,
        }

    def _organization(self) -> dict[int, Any]:
        blocks: dict[int, Any] = {number: [] for number in range(3, 9)}
        blocks[3] += [[f"Commander, {each.agency}", each] for each in self.board.commanders]
        blocks[3] += [[post.title, post] for post in self.board.nodes[None].posts]
        blocks[4] += [[each.agency, each] for each in self.representatives]
        for element, node in _in_order(self.board.nodes[None]):
            rows = [[element if post.is_holder else post.title, post] for post in node.posts]
            blocks[SECTION_BLOCKS.get(element.post.lineage[-1].code, 7)] += rows or [[element, ""]]
        return blocks | {9: self.prepared}

    def _assignment_list(self, work: WorkAssignment, units: list[CheckIn]) -> dict[int, Any]:
        line = self.board.elements.get(work.element_id, work.element).lineage[::-1]
        leaders = [(each, self._holder(each)) for each in line]
        common = [each for each in self.channels if each.purpose != Channel.Purpose.TACTICAL]
        channels = dict.fromkeys(
            [*(each.channel for each in reversed(line) if each.channel), *common]
        )
        remarks = joined(work.report_to, work.equipment)
        return {
            3: clipped(
                joined(*(each for each in line if each.position != OPERATIONS or len(line) == 1))
            ),
            4: [
                [e.post.title, post, self._contact(post and post.person_id, e)]
                for e, post in leaders
            ],
            5: [
                [
                    unit,
                    unit.leader,
                    unit.headcount,
                    unit.contact,
                    joined(_capability(unit), n == 0 and remarks),
                ]
                for n, unit in enumerate(units)
            ],
            6: work.work,
            7: lines(
                work.instructions,
                labeled("Hazards", work.hazards),
                labeled("Mitigations", work.mitigations),
            ),
            8: [[each.get_purpose_display(), joined(each, each.frequency)] for each in channels],
            9: self.prepared,
        }

    def _holder(self, element: Element) -> Appointment | None:
        node = self.board.nodes.get(element.id)
        return node.holder if node else None

    def _radio_plan(self) -> dict[int, Any]:
        def users(channel: Channel) -> str:
            return joined(
                *(each for each in self.board.elements.values() if each.channel_id == channel.id)
            )

        rows = [
            [n, c.get_purpose_display(), c, users(c), c.frequency, ""]
            for n, c in enumerate(self.channels, 1)
        ]
        return {
            2: self.when,
            3: self.source.span(self.period),
            4: rows,
            5: self.plan.radio_instructions,
            6: self.prepared,
        }

    def _contacts(self) -> dict[int, Any]:
        rows = [
            [COMMANDER.replace("_", " ").capitalize(), c.name, self._contact(c.person_id)]
            for c in self.board.commanders
        ]
        for post in self.board.staff:
            element = self.board.elements.get(post.element_id) if post.element_id else None
            rows.append([post.full_title, post.name, self._contact(post.person_id, element)])
        for each in self.representatives:
            rows.append(
                [
                    f"Representative, {each.agency}",
                    each.name,
                    joined(each.phone, each.radio, each.email),
                ]
            )
        return {3: sorted(rows, key=lambda cells: cells[1].casefold()), 4: self.prepared}

    def _medical_plan(self) -> dict[int, Any]:
        services = (
            MedicalService.objects.current().filter(incident=self.incident).order_by("created_at")
        )
        kinds = MedicalService.Kind
        listed = {fold_text(each.name) for each in services}
        receiving = [
            h
            for h in Hospital.objects.filter(incident=self.incident).order_by("created_at")
            if fold_text(h.name) not in listed
        ]
        return {
            3: [
                [s, s.location, s.contact, s.capability]
                for s in services
                if s.kind == kinds.AID_STATION
            ],
            4: [
                [s, s.location, s.contact, s.capability]
                for s in services
                if s.kind == kinds.AMBULANCE
            ],
            5: [
                [s, s.location, s.contact, s.travel_time, s.capability]
                for s in services
                if s.kind == kinds.HOSPITAL
            ]
            + [[each.name, "", "", "", ""] for each in receiving],
            6: self.plan.medical_procedures,
            7: self.prepared,
            8: self.approved_by,
        }

    def _safety_message(self) -> dict[int, Any]:
        known = (f"Hazard: {each}. {each.precaution}" for each in self.hazards)
        return {
            3: lines(self.plan.safety_message, *known),
            4: self._site_safety(),
            5: self.prepared,
        }

    def _worksheet(self) -> dict[Any, Any]:
        def row(work: WorkAssignment, units: list[CheckIn]) -> list[object]:
            have = Counter(unit.kind for unit in units)
            required = Counter(work.needs) | have
            figures = (
                f"{ResourceKind(k).label}: {n} / {have[k]} / {n - have[k]}"
                for k, n in sorted(required.items())
            )
            element = self.board.elements.get(work.element_id, work.element)
            branch = next((each for each in element.lineage[1:] if each.level == "branch"), None)
            start = self.source.when(self.period.starts_at if self.period else None, brief=True)
            what = lines(work.work, work.instructions)
            return [
                branch,
                element,
                what,
                lines(*figures),
                self._holder(element),
                work.equipment,
                work.report_to,
                start,
            ]

        balances = Review(self.saved).balances if self.saved else []
        return {
            "3-10": [row(*each) for each in self.assignments],
            11: lines(*(format_count(each.required, each.kind) for each in balances)),
            12: lines(*(format_count(each.on_hand, each.kind) for each in balances)),
            13: lines(
                *(
                    format_count(b.required - b.on_hand, b.kind)
                    for b in balances
                    if b.required > b.on_hand
                )
            ),
            14: self.prepared,
        }

    def _safety_analysis(self) -> dict[Any, Any]:
        rows = [
            [w.element.name, w.hazards, w.mitigations]
            for w, _ in self.assignments
            if w.hazards or w.mitigations
        ]
        rows += [[each.place or "All", each.description, each.precaution] for each in self.hazards]
        return {
            2: self.incident.number,
            3: self.when,
            4: self.source.span(self.period),
            "5-7": rows,
            8: self.prepared,
        }


def _in_order(above: Node) -> Iterator[tuple[Element, Node]]:
    for node in above.children:
        if node.element:
            yield node.element, node
        yield from _in_order(node)


def _capability(unit: CheckIn) -> str:
    return f"{unit.get_kind_display()}{f' type {unit.type}' if unit.type else ''}"
