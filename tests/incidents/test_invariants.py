"""Whatever is done in whatever order, the record stays possible."""

from collections import Counter
from contextlib import suppress

import pytest
from django.db import transaction
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from agencies.directory.actions import create_agency
from agencies.people.actions import add_person
from agencies.positions.catalog import DEPTHS
from agencies.profiles.presets import PRESETS
from core.access.actor import MACS
from core.problems import Problem
from incidents.base.incident.actions import open_incident
from incidents.base.incident.models import Incident
from incidents.merging.actions import merge_incident
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.actions import establish_command
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.commanders.strategy import set_strategy
from incidents.operations.command.commanders.termination import close_incident, reopen_incident
from incidents.operations.command.transfers import actions as transfers
from incidents.operations.command.transfers.models import PENDING, CommandTransfer
from incidents.operations.organization.chart import actions as organization
from incidents.operations.organization.chart.models import Appointment, Element
from incidents.operations.organization.chart.regrouping import regroup
from incidents.operations.resources.check_ins import actions as resources
from incidents.operations.resources.check_ins import assignments, releasing
from incidents.operations.resources.check_ins.models import COMMITTED, CheckIn
from incidents.operations.resources.orders import actions as orders
from incidents.operations.resources.orders.models import OPEN, Order
from incidents.operations.safety.accountability import roll_calls, zone
from incidents.operations.safety.accountability.models import RollCall, ZoneEntry
from incidents.operations.safety.emergencies.actions import end_emergency, send_emergency
from incidents.operations.safety.emergencies.models import Emergency
from tests.support.cast import assert_derived_state_is_true

pick = st.integers(0, 30)
POSITIONS = st.sampled_from(
    [
        "operations_chief",
        "branch_director",
        "division_supervisor",
        "group_supervisor",
        "strike_team_leader",
        "task_force_leader",
        "staging_manager",
        "rehab_manager",
        "rapid_intervention_leader",
    ]
)
accepted = Counter()


class Firegrounds(RuleBasedStateMachine):
    """Two incidents that compete for a few units. A refused action must change nothing."""

    def __init__(self):
        super().__init__()
        self.undo = transaction.atomic()
        self.undo.__enter__()
        self.incidents = []
        for profile in ["county", "graded-levels"]:
            agency = create_agency(actor=MACS, name=profile, code=profile, profile=profile)
            self.incidents.append(open_incident(actor=MACS, name=profile, agency=agency))
        self.agency = agency
        self.people = [add_person(actor=MACS, agency=agency, name=f"P{n}") for n in range(4)]
        # Under way already, so that random steps meet something to act on.
        self.establish(0, 0)
        self.activate(0, "division_supervisor", None, 9)
        for number in range(3):
            self.check_in(0, number, False)

    def teardown(self):
        try:
            assert_derived_state_is_true()
        finally:
            transaction.set_rollback(True)
            self.undo.__exit__(None, None, None)

    def attempt(self, action, **arguments):
        if any(isinstance(each, Missing) for each in arguments.values()):
            return
        with suppress(Problem), transaction.atomic():
            action(actor=MACS, **arguments)
            accepted[action.__name__] += 1

    def incident(self, number):
        return Incident.objects.get(pk=self.incidents[number % 3 // 2].pk)

    def person(self, number):
        return self.people[number % len(self.people)]

    def unit(self, number):
        return one_of(CheckIn.objects.filter(COMMITTED), number)

    def element(self, number):
        return None if number is None else one_of(Element.objects.current(), number)

    @rule(at=pick, who=pick)
    def establish(self, at, who):
        self.attempt(establish_command, incident=self.incident(at), person=self.person(who))

    @rule(seat=pick, who=pick, how=st.sampled_from(["offer", "pass", "assume", "offer"]))
    def change_command(self, seat, who, how):
        commander = one_of(Commander.objects.current(), seat)
        successor = {"commander": commander, "person": self.person(who + 1), "has_arrived": True}
        if how == "pass":
            self.attempt(transfers.pass_command, commander=commander)
        elif how == "assume":
            self.attempt(transfers.assume_command, reason="Lost", **successor)
        else:
            self.attempt(transfers.offer_command, **successor)
            self.finish_transfer(0, who < 20)

    @rule(which=pick, accepts=st.booleans())
    def finish_transfer(self, which, accepts):
        transfer = one_of(CommandTransfer.objects.filter(PENDING), which)
        said = dict.fromkeys(getattr(transfer, "briefing", PRESETS["nims"].briefing), "Said")
        self.attempt(transfers.brief, command_transfer=transfer, briefing=said)
        if accepts:
            self.attempt(transfers.accept, command_transfer=transfer)

    @rule(at=pick, number=st.integers(0, 8), is_ordered=st.booleans())
    def check_in(self, at, number, is_ordered):
        self.attempt(
            resources.order_resource if is_ordered else resources.check_in,
            incident=self.incident(at),
            agency=self.agency,
            name=f"Engine {number}",
            crew=[f"P{number}", f"Driver {number}"],
        )

    @rule(at=pick, position=POSITIONS, parent=st.none() | pick, unit=pick)
    def activate(self, at, position, parent, unit):
        units = [each for each in [self.unit(unit)] if unit % 2 and not isinstance(each, Missing)]
        details = {"position": position, "parent": self.element(parent), "channel_name": "Tac"}
        self.attempt(
            organization.activate_element, incident=self.incident(at), units=units, **details
        )

    @rule(element=pick, parent=st.none() | pick, ends=st.booleans())
    def reshape(self, element, parent, ends):
        if ends:
            self.attempt(organization.end_element, element=self.element(element))
        else:
            change = {"element": self.element(element), "parent": self.element(parent)}
            self.attempt(organization.update_element, **change)
        self.attempt(regroup, incident=self.incident(0))

    @rule(at=pick, element=pick, who=pick)
    def appoint(self, at, element, who):
        post = {"element": self.element(element), "person": self.person(who)}
        self.attempt(organization.appoint, incident=self.incident(at), relieve_holder=True, **post)

    @rule(unit=pick, element=st.none() | pick, reassign=st.booleans(), by_order=st.booleans())
    def direct(self, unit, element, reassign, by_order):
        where = {
            "check_in": self.unit(unit),
            "element": self.element(element),
            "reassign": reassign,
        }
        if by_order:
            self.attempt(orders.give_order, task="Attack", **where)
        else:
            self.attempt(assignments.assign, **where)

    @rule(unit=pick, status=st.sampled_from(list(assignments.PREVIOUS_STATUSES)), order=pick)
    def report(self, unit, status, order):
        out_for = "rehab" if status == "out_of_service" else ""
        self.attempt(
            assignments.set_status, check_in=self.unit(unit), status=status, out_for=out_for
        )
        if order % 2:
            self.attempt(orders.complete, order=one_of(Order.objects.filter(OPEN), order))

    @rule(unit=pick, enters=st.booleans())
    def cross_the_zone(self, unit, enters):
        if enters:
            self.attempt(zone.enter_zone, check_in=self.unit(unit))
        else:
            self.attempt(zone.leave_zone, zone_entry=one_of(ZoneEntry.objects.current(), unit))

    @rule(unit=pick, to=st.none() | pick)
    def leave(self, unit, to):
        if to is None:
            self.attempt(releasing.release, check_in=self.unit(unit), **releasing.ALL_AGREE)
        else:
            where = {"check_in": self.unit(unit), "incident": self.incident(to)}
            self.attempt(resources.move, **where, **releasing.ALL_AGREE)

    @rule(at=pick, cause=st.sampled_from(["routine", "mayday", "retreat", "defensive"]))
    def call_the_roll(self, at, cause):
        if cause == "routine":
            self.attempt(roll_calls.start_roll_call, incident=self.incident(at))
        elif cause == "defensive":
            for strategy in ["offensive", "defensive"]:
                command = one_of(Command.objects.current(), at)
                self.attempt(set_strategy, command=command, strategy=strategy)
        else:
            self.attempt(send_emergency, incident=self.incident(at), kind=cause)

    @rule(units=st.lists(pick, min_size=1, max_size=4), missing=st.sampled_from([[], [], ["P1"]]))
    def answer(self, units, missing):
        for unit in units:
            said = {"check_in": self.unit(unit), "missing": missing}
            self.attempt(roll_calls.answer, roll_call=one_of(RollCall.objects.current(), 0), **said)

    @rule(at=pick, how=st.sampled_from(["close", "reopen", "merge"]))
    def end(self, at, how):
        incident = self.incident(at)
        self.attempt(
            end_emergency, emergency=one_of(Emergency.objects.current(), at), reason="Over"
        )
        if how == "close":
            self.attempt(close_incident, incident=incident, release_all=True)
        elif how == "reopen":
            self.attempt(reopen_incident, incident=incident, reason="Rekindled")
        else:
            [other] = Incident.objects.exclude(pk=incident.pk)
            self.attempt(merge_incident, incident=incident, into=other)

    @invariant()
    def there_is_one_command_with_no_gap(self):
        for command in Command.objects.all():
            seats = list(command.commanders.order_by("created_at"))
            assert [each.started_at for each in seats[1:]] == [each.ended_at for each in seats[:-1]]
            assert (seats[-1].ended_at is None) == (command.ended_at is None)
            assert command.ended_at or command.incident.is_open

    @invariant()
    def the_tree_is_valid(self):
        for element in Element.objects.current().exclude(parent=None):
            parent = element.parent
            assert (parent.ended_at, parent.incident_id) == (None, element.incident_id)
            assert DEPTHS[parent.level] < DEPTHS[element.level]
        placed = [*Appointment.objects.current(), *CheckIn.objects.filter(COMMITTED)]
        for each in placed:
            if each.element:
                assert (each.element.ended_at, each.element.incident_id) == (None, each.incident_id)

    @invariant()
    def each_resource_is_in_one_place(self):
        stays = list(CheckIn.objects.filter(COMMITTED))
        assert len({(each.resource_id, each.person_id) for each in stays}) == len(stays)
        assert all(each.incident.is_open for each in stays)
        assert {each.id for each in stays if each.task} == {
            each.check_in_id for each in Order.objects.filter(OPEN)
        }
        for entry in ZoneEntry.objects.current():
            assert entry.check_in.is_on_scene
            assert entry.check_in.incident_id == entry.incident_id

    @invariant()
    def the_roll_call_covers_everyone_on_scene(self):
        for roll_call in RollCall.objects.current():
            answers = {each.check_in_id: each.missing for each in roll_call.answers.all()}
            silent = {each.id for each in Board(roll_call.incident).on_scene} - answers.keys()
            assert roll_call.unanswered == len(silent) + len(roll_call.awaited)
            board = Board(roll_call.incident)
            assert len(roll_call.missing) == len(board.missing_persons)
            assert roll_call.unanswered or roll_call.missing or None in board.in_distress
        for roll_call in RollCall.objects.filter(outcome="complete"):
            there = CheckIn.objects.filter(
                incident=roll_call.incident, checked_in_at__lt=roll_call.ended_at
            ).exclude(released_at__lte=roll_call.ended_at)
            cleared = {each.check_in_id for each in roll_call.answers.all()}
            assert roll_call.incident.duplicates.exists() or {each.id for each in there} <= cleared


class Missing:
    """There was no such record to act on."""


def one_of(records, number):
    found = list(records.order_by("created_at"))
    return found[number % len(found)] if found else Missing()


@pytest.mark.django_db
@pytest.mark.slow
def test_random_actions_keep_the_invariants():
    run_state_machine_as_test(
        Firegrounds,
        settings=settings(
            derandomize=True,
            database=None,
            deadline=None,
            max_examples=25,
            stateful_step_count=30,
            suppress_health_check=list(HealthCheck),
        ),
    )
    # The walk must get somewhere, or the invariants would hold for want of trying.
    reached = {"accept", "assign", "give_order", "answer", "end_element", "move", "merge_incident"}
    assert reached <= accepted.keys()
