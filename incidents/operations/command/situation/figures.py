"""A situation report's figures, in the order in which they are shown everywhere: people first."""

from dataclasses import dataclass

from incidents.base.incident.kinds import Traits


@dataclass(frozen=True)
class Figure:
    # The name of the situation report's field.
    name: str
    label: str
    # What follows the number in a sentence, and what follows a 1 if that differs.
    words: str
    words_for_one: str = ""
    is_about_people: bool = False
    # Whether every kind of incident has it.
    is_common: bool = False
    unit: str = ""
    # What it measures, if its label is only a unit.
    measures: str = ""

    @property
    def brief_label(self) -> str:
        """The label where room is short, such as `Threatened`."""
        return self.label.removeprefix("People ").removeprefix("Customers ").capitalize()

    @property
    def is_key(self) -> bool:
        """Whether its total heads an EOC's picture."""
        return self.is_about_people or self.name in {"customers_without_service", "acres"}

    def belongs_to(self, traits: Traits) -> bool:
        return self.is_common or traits.has(self.name)


@dataclass(frozen=True)
class Reading:
    figure: Figure
    value: float

    @property
    def number(self) -> str:
        return f"{self.value:,.10g}{self.figure.unit}"

    @property
    def brief_words(self) -> str:
        """The words under a heading that already says `People`."""
        return self.figure.words.removeprefix("people ")

    def __str__(self) -> str:
        figure = self.figure
        return f"{self.number} {(self.value == 1 and figure.words_for_one) or figure.words}"


def _people(name: str, label: str, words: str, words_for_one: str = "") -> Figure:
    return Figure(name, label, words, words_for_one, is_about_people=True, is_common=True)


def _things(name: str, label: str, words_for_one: str) -> Figure:
    return Figure(name, label, label.lower(), words_for_one)


FIGURES = {
    each.name: each
    for each in [
        _people("people_threatened", "People threatened", "people threatened", "person threatened"),
        _people("fatalities", "Fatalities", "dead"),
        _people("injuries", "Injuries", "injured"),
        _people("people_missing", "People missing", "missing"),
        Figure("people_ill", "People ill", "ill", is_about_people=True),
        _people("people_evacuated", "People evacuated", "evacuated"),
        _people("people_sheltered", "People sheltered", "sheltered"),
        Figure("attendance", "Attendance", "attending", is_about_people=True),
        _things(
            "customers_without_service", "Customers without service", "customer without service"
        ),
        Figure("acres", "Acres", "acres", "acre", measures="Size"),
        Figure("percent_contained", "Percent contained", "contained", unit="%"),
        _things("systems_affected", "Systems affected", "system affected"),
        _things("structures_threatened", "Structures threatened", "structure threatened"),
        _things("structures_damaged", "Structures damaged", "structure damaged"),
        _things("structures_destroyed", "Structures destroyed", "structure destroyed"),
        _things(
            "infrastructure_threatened",
            "Critical facilities threatened",
            "critical facility threatened",
        ),
        _things("roads_closed", "Roads closed", "road closed"),
        Figure("personnel", "Personnel", "personnel", is_common=True),
    ]
}
PEOPLE = [each for each in FIGURES.values() if each.is_about_people]
