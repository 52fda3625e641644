"""The built-in list of things that are often requested, and how items are compared and counted."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path

from django.db import models

from core.folding import fold_text

EACH = "each"


class Category(models.TextChoices):
    UNITS = "units", "Units or teams"
    SUPPLIES = "supplies", "Supplies or equipment"
    PEOPLE = "people"
    SERVICE = "service", "A service"


@dataclass(frozen=True)
class CatalogItem:
    name: str
    category: str
    unit: str


def stems_of(text: str) -> tuple[str, ...]:
    """Return a name's words in a form in which "Cots" and "cot", or "boxes" and "box", agree."""
    words = re.findall(r"\w+", fold_text(text))
    return tuple(re.sub(r"(?<=\w\w)(ies|y|es|e|(?<!s)s)$", "", each) for each in words)


def is_same_unit(one: str, other: str) -> bool:
    spellings = {("ea",): (EACH,), (): (EACH,), ("gal",): ("gallon",), ("lb",): ("pound",)}
    first, second = (spellings.get(stems, stems) for stems in map(stems_of, (one, other)))
    return first == second


def _read_catalog() -> dict[tuple[str, ...], CatalogItem]:
    listed = tomllib.loads(Path(__file__).with_suffix(".toml").read_text())
    items = [
        CatalogItem(name, category, unit)
        for category, by_unit in listed.items()
        for unit, names in by_unit.items()
        for name in names
    ]
    return {stems_of(each.name): each for each in sorted(items, key=lambda each: each.name)}


CATALOG = _read_catalog()
UNITS = sorted({each.unit for each in CATALOG.values()})


def format_amount(quantity: int, unit: str) -> str:
    """Format a quantity with its unit of measure: `5,000`, `12 pallets` or `1 pallet`."""
    if is_same_unit(unit, EACH):
        return f"{quantity:,}"
    if quantity == 1 and unit in UNITS:
        unit = re.sub(r"(?<=x)es$|s$", "", unit)
    return f"{quantity:,} {unit}"
