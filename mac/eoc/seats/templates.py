"""The built-in ways to organize an EOC."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from django.db import models


class SeatTemplate(models.TextChoices):
    ESF = "esf", "By emergency support function (ESF)"
    ICS = "ics", "By ICS section"


@dataclass(frozen=True)
class StandardSeat:
    code: str
    name: str
    section: str
    checklist: list[str]


@cache
def seats_in(template: str) -> list[StandardSeat]:
    catalog = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return [
        StandardSeat(
            code,
            seat["name"],
            seat["section"],
            [*catalog["on_arrival"], *seat["duties"], *catalog["on_leaving"]],
        )
        for code, seat in catalog["seats"].items()
        if template in seat["templates"]
    ]
