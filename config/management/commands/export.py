import sys
from argparse import ArgumentParser
from contextlib import nullcontext
from difflib import get_close_matches
from pathlib import Path
from typing import IO, Any
from uuid import UUID

from django.core.management import CommandError

from config.api import ROUTES
from core.api.filters import filterset_for
from core.api.views import CatalogViewSet, ListViewSet, RecordViewSet
from core.exports.formats import FORMATS
from core.exports.table import ExportTable
from core.files import new_file
from core.imports.lines import read_pairs
from core.journal.api import list_events
from core.journal.models import Event
from core.management.base import StoreCommand
from core.wording import listed
from incidents.base.incident.models import Incident
from mac.eoc.after_action.archive import write_incident_archive
from mac.eoc.after_action.report import report_pdf
from mac.eoc.after_action.review import Review

# `directory-entries` is skipped. It is only `people` with fewer fields, for users with less access.
LISTS: dict[str, Any] = {
    name: view
    for name, view in ROUTES.items()
    if issubclass(view, ListViewSet) and name != "directory-entries"
}
DOCUMENTS = ["after-action", "archive"]


class Command(StoreCommand):
    help = "Export any API list, or an incident's after-action report or archive, to a file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        option = parser.add_argument
        option("kind", metavar="KIND", help="a list such as check-ins; after-action; or archive")
        option("file", metavar="FILE", nargs="?", type=Path, help="default: standard output")
        option("--format", choices=list(FORMATS), help="default: FILE's extension, or else csv")
        option("--incident", metavar="NUMBER", help="limit to one incident (number, name or id)")
        option(
            "--filter",
            action="append",
            default=[],
            metavar="FIELD=VALUE",
            help="an API list filter",
        )

    def handle(self, *, kind: str, file: Path | None, incident: str | None, **options: Any) -> None:
        if kind not in {*LISTS, *DOCUMENTS}:
            similar = get_close_matches(kind, [*LISTS, *DOCUMENTS]) or [*LISTS, *DOCUMENTS]
            raise CommandError(f"There is no {kind} to export. Choose from: {', '.join(similar)}.")
        about = _find_incident(incident) if incident else None
        with new_file(file) if file else nullcontext(sys.stdout.buffer) as output:
            if kind in DOCUMENTS:
                _write_document(output, kind, about)
                return
            file_format = options["format"] or (file and file.suffix[1:].lower()) or "csv"
            if file_format not in (offered := LISTS[kind].formats()):
                raise CommandError(
                    f"This list is available as {listed(offered)}, not {file_format}."
                )
            filters = read_pairs(options["filter"], option="filter", form="FIELD=VALUE")
            output.write(FORMATS[file_format].write(_list(kind, file_format, about, filters)))


def _write_document(output: IO[bytes], kind: str, incident: Incident | None) -> None:
    if incident is None:
        raise CommandError("Specify the incident with --incident NUMBER.")
    if kind == "archive":
        write_incident_archive(output, incident, None)
    else:
        output.write(report_pdf(Review(incident, None)))


def _list(
    kind: str, file_format: str, about: Incident | None, filters: dict[str, str]
) -> ExportTable:
    view: type[ListViewSet] = LISTS[kind]
    if not issubclass(view, RecordViewSet):
        if filters or (about and kind != "events"):
            raise CommandError(f"The {kind} cannot be filtered in that way.")
        events = Event.objects.filter(scope_id=about.id) if about else Event.objects.all()
        return view.as_listed(kind) if issubclass(view, CatalogViewSet) else list_events(events)
    model: Any = view.serializer_class.Meta.model
    records = model._default_manager.all()
    if model is Incident and not about:
        records = records.filter(struck_at=None)
    if about:
        if model.scope_column != "scope_id" and model.scope_kind_of_type() != about.subject_kind:
            raise CommandError(f"The {kind} do not belong to an incident.")
        records = records.filter(**{model.scope_column: about.id})
    filtered = filterset_for(model, tuple(view.filterset_fields))(filters, records)
    if unknown := filters.keys() - filtered.filters.keys():
        raise CommandError(f"There is no filter {min(unknown)}: try {', '.join(filtered.filters)}.")
    for name, errors in filtered.errors.items():
        raise CommandError(f"{name}: {errors[0]}")
    return view.as_listed(kind, filtered.qs, file_format, None)


def _find_incident(text: str) -> Incident:
    incidents = Incident.objects.order_by("number")
    try:
        found = incidents.filter(id=UUID(text))
    except ValueError:
        found = incidents.filter(number=text) or incidents.filter(name__folded=text)
    if len(found) != 1:
        numbers = (
            f"Use an incident number: {listed(each.number for each in found)}." if found else ""
        )
        raise CommandError(f"{len(found) or 'No'} incidents are named {text}. {numbers}".strip())
    return found[0]
