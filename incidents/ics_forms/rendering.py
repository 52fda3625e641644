"""Renders sheets as PDF or JSON."""

from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Any, Protocol

from core.access.actor import MACS
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.printing import breakable, print_pdf
from core.problems import TooLarge
from incidents.base.attachments.actions import store
from incidents.base.attachments.models import StoredFile
from incidents.base.incident.models import Incident
from incidents.complexes.restriction import hidden_parts
from incidents.ics_forms.assembly import PlanDocument, compose_plan, marked_if_superseded
from incidents.ics_forms.iap_forms import IAP_FORMS
from incidents.ics_forms.layouts import LAYOUTS, Block, Stack
from incidents.ics_forms.sheets import Sheet, Source
from incidents.planning.action_plans.models import ActionPlan, FrozenPlan

MAX_SHEETS, MAX_ROWS = 500, 30_000
TEMPLATE = Path(__file__).with_name("ics.typ")


class Titled(Protocol):
    """What a form is printed for: an incident, or a seat in an EOC."""

    @property
    def marked_name(self) -> str: ...

    @property
    def is_exercise(self) -> bool: ...


def as_json(form: str, sheets: list[Sheet], incident: Incident) -> dict[str, Any]:
    def show(block: Block, value: Any) -> dict[str, Any]:
        if block.columns:
            headings = [name for name, _ in block.columns]
            value = [dict(zip(headings, cells, strict=True)) for cells in value or ()]
        return {"number": block.number, "label": block.label, "value": value}

    blocks = sorted(LAYOUTS[form].blocks(), key=lambda each: int(each.number.partition("-")[0]))
    return {
        "form": f"ics-{form}",
        "title": LAYOUTS[form].title,
        "is_exercise": incident.is_exercise,
        "sheets": [
            {
                "subject": sheet["subject"],
                "is_draft": sheet["is_draft"],
                "is_superseded": sheet.get("is_superseded", False),
                "blocks": [show(block, sheet["values"].get(block.number, "")) for block in blocks],
            }
            for sheet in sheets
        ],
    }


def form_pdf(form: str, sheets: list[Sheet], incident: Titled) -> bytes:
    rows = sum(
        len(value)
        for sheet in sheets
        for value in sheet["values"].values()
        if isinstance(value, list)
    )
    if len(sheets) > MAX_SHEETS or rows > MAX_ROWS:
        raise TooLarge(
            f"One PDF can hold at most {MAX_SHEETS} copies of a form and {MAX_ROWS:,} rows.",
            next_step="Request one operational period at a time.",
        )
    document: PlanDocument = {
        "cover": {},
        "is_draft": False,
        "sheets": sheets,
        "map": None,
        "attachments": [],
    }
    return _print(f"ICS {form.upper()}", document, incident)


def plan_pdf(plan: ActionPlan | None, source: Source, *, as_approved: bool = False) -> bytes:
    if plan and plan.digest and (as_approved or plan.status != ActionPlan.Status.SUPERSEDED):
        if hidden_parts(source.incident, source.viewer):
            return _print_plan(compose_plan(plan, source), source.incident, plan.approved_at)
        return bytes(frozen_pdf(plan.frozen).content)
    document = compose_plan(plan, source)
    return _print_plan(marked_if_superseded(document, plan) if plan else document, source.incident)


def frozen_pdf(frozen: FrozenPlan) -> StoredFile:
    """Return an approved plan's PDF, rendering it on first use.

    Rendering happens outside any lock. The first PDF that is stored is kept permanently.
    """
    if frozen.pdf is None:
        plan = frozen.plan
        content = _print_plan(
            compose_plan(plan, Source(plan.incident)), plan.incident, plan.approved_at
        )
        _keep_pdf(plan, content)
        frozen.refresh_from_db()
    assert frozen.pdf
    return frozen.pdf


@action
def _keep_pdf(plan: ActionPlan, content: bytes) -> None:
    lock(plan)
    if (unprinted := FrozenPlan.objects.filter(plan=plan, pdf=None)).exists():
        plan.pdf_digest = store(content).sha256
        unprinted.update(pdf=plan.pdf_digest)
        writing.save(MACS, plan, "printed", f"PDF stored: {plan}")


def _print_plan(document: PlanDocument, incident: Incident, at: datetime | None = None) -> bytes:
    bound = [each for each in document["sheets"] if each["form"] in IAP_FORMS]
    return _print("Incident action plan", {**document, "sheets": bound}, incident, at)


def _print(
    title: str, document: PlanDocument, incident: Titled, at: datetime | None = None
) -> bytes:
    def marks(of: PlanDocument | Sheet) -> list[str]:
        applying = {
            "EXERCISE": incident.is_exercise,
            "DRAFT": of["is_draft"],
            "SUPERSEDED": of.get("is_superseded"),
        }
        return [mark for mark, applies in applying.items() if applies]

    attached = document["attachments"]
    data = {
        "title": f"{title}: {incident.marked_name}",
        "marks": marks(document),
        "cover": breakable(document["cover"]) or None,
        "sheets": [_laid_out(each) | {"marks": marks(each)} for each in document["sheets"]],
        "map": document["map"],
        "attachments": attached,
    }
    files = StoredFile.objects.in_bulk([each["sha256"] for each in attached])
    return print_pdf(
        TEMPLATE.read_bytes(),
        data,
        {each["file"]: bytes(files[each["sha256"]].content) for each in attached},
        at,
    )


def _with_breaks(values: dict[str, Any]) -> dict[str, Any]:
    """A map is left as it is, because a break would spoil its SVG."""
    maps = {key: each for key, each in values.items() if isinstance(each, dict) and "svg" in each}
    return {key: maps.get(key) or breakable(each) for key, each in values.items()}


def _laid_out(sheet: Sheet) -> dict[str, Any]:
    layout, values = LAYOUTS[sheet["form"]], _with_breaks(sheet["values"])
    name = f"ICS {sheet['form'].upper()}"

    def fill(part: Block | Stack, share: float = 1) -> dict[str, Any]:
        if isinstance(part, Stack):
            return {"width": part.width, "blocks": [fill(each, share) for each in part.blocks]}
        value = values.get(part.number) or None
        spare = part.spare_rows(value or (), layout.characters * share) if part.columns else 0
        return asdict(part) | {"value": value, "spare_rows": spare}

    return {
        "name": name,
        "title": layout.title,
        "entry": ": ".join(filter(None, [f"{name} {layout.title}", breakable(sheet["subject"])])),
        "is_landscape": layout.is_landscape,
        "head": [fill(each) for each in layout.head],
        "body": [[fill(each, 1 / len(row)) for each in row] for row in layout.body],
        "foot": [fill(each) for each in layout.foot],
    }
