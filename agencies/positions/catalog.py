"""Every position that an incident can fill. The data is in the TOML file next to this module."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from django.db import models


class Level(models.TextChoices):
    COMMAND = "command"
    SECTION = "section"
    BRANCH = "branch"
    DIVISION = "division"
    GROUP = "group"
    UNIT = "unit"
    FACILITY = "facility"
    STRIKE_TEAM = "strike_team", "Strike team"
    TASK_FORCE = "task_force", "Task force"
    CREW = "crew"


# An element can report only to an element with a smaller depth.
DEPTHS: dict[str, int] = {
    Level.COMMAND: 0,
    Level.SECTION: 1,
    Level.BRANCH: 2,
    Level.DIVISION: 3,
    Level.GROUP: 3,
    Level.UNIT: 4,
    Level.FACILITY: 5,
    Level.STRIKE_TEAM: 6,
    Level.TASK_FORCE: 6,
    Level.CREW: 6,
}
TEAMS = (Level.STRIKE_TEAM, Level.TASK_FORCE, Level.CREW)
DIVISIONS_AND_GROUPS = (Level.DIVISION, Level.GROUP)
COMMANDER = "incident_commander"
OPERATIONS = "operations_chief"


@dataclass(frozen=True)
class Position:
    code: str
    title: str
    level: str
    duties: Sequence[str]
    # The usual name of the element that this position leads, if any. Command staff lead no element.
    element: str = ""
    # The position to which it usually reports; blank for command.
    under: str = ""
    # Whether an incident can have more than one.
    repeats: bool = False

    @property
    def leads_an_element(self) -> bool:
        return self.level != Level.COMMAND

    @property
    def lineage(self) -> list["Position"]:
        """This position, followed by its usual chain of supervisors."""
        return [self, *(POSITIONS[self.under].lineage if self.under else [])]

    @property
    def is_tactical(self) -> bool:
        return self.lineage[-1].code == OPERATIONS


POSITIONS = {
    code: Position(code=code, **stated)
    for code, stated in tomllib.loads(Path(__file__).with_suffix(".toml").read_text()).items()
}


def position_choices() -> list[tuple[str, str]]:
    return [(code, position.title) for code, position in POSITIONS.items()]


def element_choices() -> list[tuple[str, str]]:
    return [(code, each.title) for code, each in POSITIONS.items() if each.leads_an_element]
