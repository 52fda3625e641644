"""A report as its readers see it. The PDF, the email, the console and the API all show this."""

from collections.abc import Iterator
from dataclasses import dataclass

from agencies.streets.maps import RED, Overlay
from core.snapshot import read_snapshot
from incidents.ics_forms.sheets import joined
from mac.eoc.reports.document.changes import changes_between
from mac.eoc.reports.document.sections import Section, figures_in_words, sections_of
from mac.eoc.reports.document.situation import Situation, number
from mac.eoc.reports.facts.gathering import gather
from mac.eoc.reports.facts.withholding import content_of, withhold
from mac.eoc.reports.models import NARRATIVE, UNISSUED, Content, EocReport
from mac.eoc.staffing.models import Eoc
from mac.information.evacuation.models import ZoneStatus

ALWAYS_SHOWN = {"Open incidents", "Open requests"}
AS_OF = "Figures as of"
ABRIDGED = "Some of this report has been withheld since it was issued, and is not in its totals."
AMBER, GREEN, PURPLE = "#c77700", "#14713a", "#9a4fd6"
MAX_OVERLAYS_OF_A_KIND = 100


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    # Such as `+40`. It is blank if there is no change, or no earlier report.
    change: str


@dataclass(frozen=True)
class LifelineStatus:
    key: str
    name: str
    status: str
    color: str


@dataclass(frozen=True)
class Passage:
    title: str
    text: str


@dataclass(frozen=True)
class ReportDocument:
    eoc: str
    title: str
    marks: list[str]
    # The activation level, the time of the figures, the period and who approved it.
    particulars: list[Passage]
    notice: str
    figures: list[KeyFigure]
    summary: str
    narrative: list[Passage]
    lifelines: list[LifelineStatus]
    # One line on each open incident, in priority order.
    incidents: list[Passage]
    # The report that `changes` compares this one with. It is blank if there is none.
    compared_with: str
    changes: list[str]
    sections: list[Section]


@dataclass(frozen=True)
class Composed:
    document: ReportDocument
    overlays: list[Overlay]


def compose_report(report: EocReport) -> Composed:
    return _compose(content_of(report), is_retracted=report.status == EocReport.Status.RETRACTED)


def compose_now(eoc: Eoc, *, is_exercise: bool | None = None) -> Composed:
    """Return the report as it would be issued now, with the narrative of the draft, if any."""
    with read_snapshot():
        is_exercise = eoc.is_exercising() if is_exercise is None else is_exercise
        draft = eoc.reports.filter(UNISSUED, is_exercise=is_exercise).first() or EocReport()
        content = gather(eoc, is_exercise=is_exercise) | {"narrative": draft.narrative}
        return _compose(withhold(eoc, content, as_it_stands=True))


def outdated_parts(draft: EocReport) -> list[str]:
    """Return the titles of the parts of a draft that would change if it were refreshed."""
    then = _parts(compose_report(draft).document)
    now = _parts(compose_now(draft.eoc, is_exercise=draft.is_exercise).document)
    return [title for title in then | now if then.get(title) != now.get(title)]


def _parts(document: ReportDocument) -> dict[str, object]:
    return {
        **{each.title: each.text for each in document.particulars if each.title != AS_OF},
        "Key figures": document.figures,
        "Community Lifelines": document.lifelines,
        **{each.title: each.rows for each in document.sections},
    }


def _compose(content: Content, *, is_retracted: bool = False) -> Composed:
    now, narrative = Situation(content), content["narrative"]
    previous = EocReport.objects.filter(pk=content["previous"]).first()
    before = Situation(content_of(previous)) if previous else None
    issued_as = content.get("number")
    marks = {"EXERCISE": content["is_exercise"], "DRAFT": not issued_as, "RETRACTED": is_retracted}
    document = ReportDocument(
        eoc=content["name"],
        title=f"Situation report {issued_as or ''}".strip(),
        marks=[mark for mark, applies in marks.items() if applies],
        particulars=list(_particulars(now)),
        notice=ABRIDGED if content["is_abridged"] else "",
        figures=list(_key_figures(now, before)),
        summary=narrative["summary"],
        narrative=[
            Passage(title, narrative[name])
            for name, title in NARRATIVE.items()
            if narrative[name] and name != "summary"
        ],
        lifelines=[
            LifelineStatus(e["key"], e["name"], e["label"], e["color"]) for e in now.lifelines
        ],
        incidents=[
            Passage(each["name"], figures_in_words(each) or each["kind"])
            for each in now.items("incidents")
            if not each["is_closed"]
        ],
        compared_with=f"report {previous.number}" if previous else "",
        changes=list(changes_between(before, now)) if before else [],
        sections=list(sections_of(now)),
    )
    return Composed(document, _overlays(now))


def _particulars(now: Situation) -> Iterator[Passage]:
    content = now.content
    since = content["activation_since"] and f" since {now.when(content['activation_since'])}"
    seats = content["seats_filled"]
    staffed = seats and f"{seats} {'seat' if seats == 1 else 'seats'} filled"
    yield Passage(AS_OF, now.when(content["as_of"], year=True))
    yield Passage("Activation", joined(content["activation"] + (since or ""), staffed))
    if content["period"]:
        period, starts_at, ends_at = content["period"]
        yield Passage(
            f"Operational period {period}", f"{now.when(starts_at)} to {now.when(ends_at)}"
        )
    if content.get("number"):
        yield Passage("Approved by", joined(content["approved_by"], now.when(content["issued_at"])))


def _key_figures(now: Situation, before: Situation | None) -> Iterator[KeyFigure]:
    for label, value in now.figures.items():
        change = value - before.figures[label] if before else 0
        if value or change or label in ALWAYS_SHOWN:
            sign = "+" if change > 0 else "\N{MINUS SIGN}"
            yield KeyFigure(label, number(value), f"{sign}{number(abs(change))}" if change else "")


def _overlays(now: Situation) -> list[Overlay]:
    incidents = [each for each in now.items("incidents") if not each["is_closed"]]
    kinds = [
        [
            Overlay(
                e["shape"],
                color=RED if e["status"] == ZoneStatus.ORDER else AMBER,
                opacity=0.12,
                is_dashed=True,
            )
            for e in now.items("zones")
        ],
        [Overlay(e["shape"], "" if e["point"] else e["name"]) for e in incidents if e["shape"]],
        [Overlay(e["shape"], color=PURPLE) for e in now.items("closures")],
        [
            Overlay.pin(
                e["point"][0], e["point"][1], e["name"], RED, str(n) if e["is_ranked"] else ""
            )
            for n, e in enumerate(incidents, start=1)
            if e["point"]
        ],
        [
            Overlay.pin(e["point"][0], e["point"][1], "", GREEN, "S")
            for e in now.rows("shelters")
            if e["point"]
        ],
    ]
    return [each for kind in kinds for each in kind[:MAX_OVERLAYS_OF_A_KIND]]
