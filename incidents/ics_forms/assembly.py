"""Collects the sheets for one form or for a whole plan."""

from collections.abc import Callable, Iterable
from hashlib import sha256
from typing import Any, NotRequired, TypedDict

import orjson
from django.db.models import QuerySet

from core.api.encoding import encode
from incidents.complexes.restriction import concealer, hidden_parts
from incidents.ics_forms import record_forms
from incidents.ics_forms.figures import sketch_map, street_map
from incidents.ics_forms.iap_forms import IAP_FORMS, WORKSHEETS, PlanForms
from incidents.ics_forms.sheets import Sheet, Source, labeled
from incidents.ics_forms.status_summary import status_summaries
from incidents.planning.action_plans.models import ActionPlan
from incidents.planning.action_plans.queries import plans_of

SHEET_BUILDERS: dict[str, Callable[[Source], Iterable[Sheet]]] = {
    "201": record_forms.briefing,
    "209": status_summaries,
    "210": record_forms.status_changes,
    "211": record_forms.check_in_list,
    "213": record_forms.messages,
    "213rr": record_forms.resource_requests,
    "214": record_forms.activity_logs,
    "221": record_forms.check_outs,
}


class PlanDocument(TypedDict):
    cover: dict[str, Any]
    is_draft: bool
    is_superseded: NotRequired[bool]
    sheets: list[Sheet]
    map: dict[str, Any] | None
    attachments: list[dict[str, Any]]


def sheets_of(form: str, source: Source) -> list[Sheet]:
    """Return the filled copies of a form, or a blank form if there is no data."""
    sheets = (
        list(SHEET_BUILDERS[form](source))
        if form in SHEET_BUILDERS
        else _sheets_from_plans(form, source)
    )
    return sheets or [source.sheet(form, {})]


def compose_plan(plan: ActionPlan | None, source: Source) -> PlanDocument:
    """Return an approved plan as it was frozen. Build any other plan from the current data."""
    if plan and plan.digest:
        frozen: PlanDocument = orjson.loads(plan.frozen.document)
        for part in hidden_parts(source.incident, source.viewer):
            conceal = concealer(part)
            frozen["sheets"] = [_concealed(each, conceal) for each in frozen["sheets"]]
        return frozen
    forms, attached = (
        PlanForms(source, plan),
        plan.attachments.filter(struck_at=None).order_by("created_at") if plan else (),
    )
    lines = [source.incident.number, labeled("Operational period", source.span(forms.period))]
    lines += [
        labeled("Amendment", plan and plan.amendment),
        labeled("Approved by", forms.approved_by),
    ]
    return {
        "cover": {"incident": source.incident.name, "lines": list(filter(None, lines))},
        "is_draft": plan is None or plan.approved_at is None,
        "sheets": [sheet for form in [*IAP_FORMS, *WORKSHEETS] for sheet in forms.sheets(form)],
        "map": street_map(source.board, pixels=680),
        "attachments": [
            {
                "title": each.title,
                "sha256": each.file_id,
                "file": f"{each.file_id}.{each.extension}",
                "pages": each.pages,
            }
            for each in attached
        ],
    }


def requested_plans(source: Source) -> QuerySet[ActionPlan]:
    """Return the requested plans. A discarded draft is included only if requested by id."""
    is_named = "action_plan" in source.narrowing
    plans = ActionPlan.objects.all() if is_named else plans_of(source.incident)
    return source.records(plans, action_plan="id", operational_period="operational_period")


def marked_if_superseded(document: PlanDocument, plan: ActionPlan) -> PlanDocument:
    if plan.status != ActionPlan.Status.SUPERSEDED:
        return document
    sheets: list[Sheet] = [{**each, "is_superseded": True} for each in document["sheets"]]
    return {**document, "is_superseded": True, "sheets": sheets}


def _concealed(sheet: Sheet, conceal: Callable[[str], str]) -> Sheet:
    def edit(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: edit(each) for key, each in value.items()}
        if isinstance(value, list):
            return [edit(each) for each in value]
        return conceal(value) if isinstance(value, str) else value

    # The first block is the complex's own name, which is often that of its first incident too.
    values = edit(sheet["values"]) | {"1": sheet["values"]["1"]}
    return {**sheet, "subject": conceal(sheet["subject"]), "values": values}


def _sheets_from_plans(form: str, source: Source) -> list[Sheet]:
    plans = requested_plans(source)
    # Use each period's latest approved plan, or its draft if none is approved.
    latest = {plan.operational_period_id: plan for plan in plans}
    latest |= {plan.operational_period_id: plan for plan in plans if not plan.is_draft}
    sheets = [] if latest else PlanForms(source, None).sheets(form)
    for plan in latest.values():
        of_plan = (
            PlanForms(source, plan).sheets(form)
            if not plan.digest
            else marked_if_superseded(compose_plan(plan, source), plan)["sheets"]
        )
        sheets += [each for each in of_plan if each["form"] == form]
    element = source.narrowing.get("element")
    return [each for each in sheets if not element or each["subject"] in {"", str(element)}]


def compose_approved_plan(plan: ActionPlan) -> PlanDocument:
    """The document that approval freezes. Planning reaches it through `settings.PLAN_COMPOSER`."""
    return compose_plan(plan, Source(plan.incident))


def digest_printed_content(plan: ActionPlan) -> str:
    """Hash all that a draft prints, except who signs it and when."""
    source = Source(plan.incident)
    source.board.commanders = []
    forms = PlanForms(source, plan)
    forms.when = forms.prepared = ""
    sheets = [sheet for form in IAP_FORMS for sheet in forms.sheets(form)]
    attached = plan.attachments.filter(struck_at=None).order_by("created_at")
    files = list(attached.values_list("title", "file"))
    return sha256(encode([sheets, sketch_map(source.board), files])).hexdigest()
