from collections import Counter, defaultdict
from collections.abc import Iterator

from agencies.people.models import Person
from agencies.positions.catalog import COMMANDER, DIVISIONS_AND_GROUPS, POSITIONS, Level
from agencies.positions.models import Qualification
from core.folding import fold_text
from core.rules.advisories import Due, Finding, Findings
from core.wording import listed
from incidents.operations.board.board import Board, Node
from incidents.operations.board.rule_decorators import board_advisory
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.complex_parts.models import complex_membership
from incidents.operations.command.reports.models import Benchmark, InitialReport
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.organization.channels.models import Channel
from incidents.operations.organization.chart.models import (
    RAPID_INTERVENTION,
    STAGING,
    Appointment,
    Element,
    staff_of,
)
from incidents.operations.organization.chart.span_of_control import propose_regroupings
from incidents.operations.resources.check_ins.models import CheckIn

MAX_BRANCHES, MAX_DIVISIONS = 5, 25


@board_advisory(
    "A supervisor has more direct reports than the profile allows, not counting empty elements. "
    "The proposed regrouping can be applied in one step.",
    Element,
    CheckIn,
    Appointment,
    code="span_of_control",
)
def span_of_control(board: Board) -> Findings:
    largest = board.profile.largest_span
    for node in board.nodes.values():
        if node.span > largest:
            message = f"{node} has {node.span} direct reports, and should have at most {largest}."
            if proposals := propose_regroupings(board, node):
                message += f" Proposed: {'; '.join(map(str, proposals[:3]))}"
                message += f"; and {len(proposals) - 3} more." if len(proposals) > 3 else "."
            yield Finding(node.element or board.incident, message)


@board_advisory(
    "Operations has more than 5 branches, or 25 divisions and groups.",
    Element,
    code="operations_too_large",
)
def operations_too_large(board: Board) -> Findings:
    levels = Counter(each.level for each in board.elements.values() if each.post.is_tactical)
    branches, divisions = levels[Level.BRANCH], sum(levels[each] for each in DIVISIONS_AND_GROUPS)
    if branches > MAX_BRANCHES or divisions > MAX_DIVISIONS:
        message = f"Operations has {branches} branches and {divisions} divisions and groups."
        yield Finding(board.incident, f"{message} Combine some, or divide the incident.")


@board_advisory(
    "Several units share a task or location with no group or division over them, or a large "
    "group or division has no chief officer.",
    Element,
    CheckIn,
    Appointment,
    Command,
    code="group_needed",
)
def group_needed(board: Board) -> Findings:
    if board.is_routine:
        return
    profile = board.profile
    if profile.group_from_units:
        sharing = defaultdict(list)
        for unit in board.assigned_units:
            lineage = unit.element.lineage if unit.element else []
            if not any(each.level in DIVISIONS_AND_GROUPS or each.is_team for each in lineage):
                for shared in {fold_text(unit.task), fold_text(unit.place)} - {""}:
                    sharing[shared].append(unit)
        crowded = sorted(
            k for k, units in sharing.items() if len(units) >= profile.group_from_units
        )
        if crowded:
            message = f"{listed(sharing[crowded[0]])} share {crowded[0]}"
            yield Finding(board.incident, f"{message}, with no group or division over them.")
    if profile.chief_from_units:
        for node in board.nodes.values():
            if node.element and node.element.level in DIVISIONS_AND_GROUPS:
                has_chief = node.holder and node.holder.person.grade == Person.Grade.CHIEF
                if len(node.all_units) >= profile.chief_from_units and not has_chief:
                    yield Finding(node.element, f"{node} is large enough to need a chief officer.")


@board_advisory(
    "The command level calls for a position that is unfilled. Every working incident needs a "
    "safety officer.",
    Appointment,
    Command,
    Commander,
    CheckIn,
    InitialReport,
    Benchmark,
    Participation,
    code="position_unfilled",
)
def position_unfilled(board: Board) -> Findings:
    if board.commanders and board.is_working and (needed := list(_unfilled_positions(board))):
        level = f"Level {board.level}" if board.level > 1 else "A working incident"
        yield Finding(board.incident, f"{level} needs: {listed(dict.fromkeys(needed), 12)}.")


def _unfilled_positions(board: Board) -> Iterator[str]:
    holders, assisted = defaultdict(set), set()
    part = complex_membership(board.incident)
    # A complex's command and general staff serve each of its incidents.
    shared = [each for each in staff_of(part.complex) if not each.post.repeats] if part else []
    for each in [*board.staff, *shared]:
        if each.is_holder:
            holders[each.position].add(each.person_id)
        elif each.capacity != Appointment.Capacity.TRAINEE:
            assisted.add(each.position)
    for level in [{"positions": ["safety_officer"]}, *board.profile.levels[: board.level]]:
        by_kind = level.get("by_kind", {}).get(board.incident.kind, [])
        for code in [*level.get("positions", []), *by_kind]:
            if not holders[code]:
                yield POSITIONS[code].title.lower()
        for code in set(level.get("assistants", [])) - assisted:
            yield f"assistant {POSITIONS[code].title.lower()}"
        apart = level.get("held_apart", [])
        if apart and set.intersection(*(holders[code] for code in apart)):
            yield f"different people as {listed(POSITIONS[c].title.lower() for c in apart)}"


@board_advisory(
    "A person holds a position without a current qualification for it, and their agency tracks "
    "that qualification.",
    Appointment,
    Commander,
    code="not_qualified",
)
def not_qualified(board: Board) -> Findings:
    posts: list[tuple[Appointment | Commander, str]] = [(c, COMMANDER) for c in board.commanders]
    posts += [
        (each, each.position) for each in board.staff if each.capacity in {"holder", "deputy"}
    ]
    if not posts:
        return
    known = Qualification.objects.filter(
        agency__in={post.agency_id for post, _ in posts}, position__in={code for _, code in posts}
    )
    recorded = set(known.values_list("agency", "position").distinct())
    own = known.current().filter(person__in={post.person_id for post, _ in posts})
    held = {(each.person_id, each.position): each for each in own}
    for post, code in posts:
        qualification = held.get((post.person_id, code))
        message = f"{post} has no current qualification as {POSITIONS[code].title.lower()}."
        if qualification and qualification.expires_at:
            yield Finding(
                post, message, Due(qualification.expires_at, f"{post}'s qualification expires")
            )
        elif not qualification and (post.agency_id, code) in recorded:
            yield Finding(post, message)


@board_advisory(
    "A strike team, task force or crew is not the size that the profile specifies.",
    Element,
    CheckIn,
    Appointment,
    code="team_size",
)
def team_size(board: Board) -> Findings:
    for node in board.nodes.values():
        team = node.element
        if team and team.is_team and node.units and (problem := _size_problem(board, team, node)):
            yield Finding(team, f"{team} has {problem}.")


def _size_problem(board: Board, team: Element, node: Node) -> str:
    profile, units = board.profile, len(node.units)
    people = sum(unit.headcount or 0 for unit in node.units)
    if team.level == Level.STRIKE_TEAM:
        size = profile.strike_team_size or units
        return f"{units} units, and should have {size}" if units != size else ""
    if team.level == Level.TASK_FORCE and units > (profile.largest_task_force or units):
        return f"{units} units, and should have at most {profile.largest_task_force}"
    if profile.leaders_from_people and people >= profile.leaders_from_people:
        leaders = {post.name for post in node.posts} | {unit.leader for unit in node.units} - {""}
        needed = people // profile.people_per_leader
        return f"{people} people, and needs {needed} leaders" if len(leaders) < needed else ""
    if team.level != Level.CREW or team.position == RAPID_INTERVENTION or not people:
        return ""
    if people < (profile.smallest_crew or people):
        return f"{people} people, and should have at least {profile.smallest_crew}"
    if people > (profile.largest_crew or people):
        return f"{people} people, and should have at most {profile.largest_crew}"
    return ""


@board_advisory(
    "An active operations branch has no radio channel of its own.",
    Element,
    Channel,
    CheckIn,
    Appointment,
    code="branch_channel",
)
def branch_channel(board: Board) -> Findings:
    branches = [
        e for e in board.elements.values() if e.level == Level.BRANCH and e.post.is_tactical
    ]
    users = Counter(each.channel_id for each in branches)
    for branch in branches:
        node, channel = board.nodes[branch.id], branch.channel
        has_own = channel and users[channel.id] == 1 and channel.purpose != Channel.Purpose.COMMAND
        if not has_own and (node.holder or node.all_units):
            yield Finding(branch, f"{branch} has no radio channel of its own.")


@board_advisory(
    "Staging has fewer units than the reserve that Operations set.",
    Element,
    CheckIn,
    Benchmark,
    code="staging_below_minimum",
)
def staging_below_minimum(board: Board) -> Findings:
    for area in board.elements.values():
        if area.position == STAGING and area.minimum and board.is_active:
            units = board.nodes[area.id].all_units
            ready = sum(unit.status == CheckIn.Status.AVAILABLE for unit in units)
            if ready < area.minimum:
                yield Finding(
                    area,
                    f"{area} has {ready} of the {area.minimum} units that it should keep in "
                    "reserve.",
                )
