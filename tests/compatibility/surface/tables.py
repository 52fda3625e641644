"""What can be exported and imported, and the columns of each."""

from config.management.commands import export
from core.api.views import CatalogViewSet, RecordViewSet
from core.imports.kinds import IMPORTERS
from core.journal.api import list_events
from core.journal.models import Event
from tests.compatibility.losses import losses


def record():
    return {
        "documents": sorted(export.DOCUMENTS),
        "exports": {
            kind: {"columns": _columns(kind, view), "formats": list(view.formats())}
            for kind, view in export.LISTS.items()
        },
        # Each column is listed with the other headings that it is known by.
        "imports": {
            kind: {name: list(column.aliases) for name, column in importer.columns.items()}
            for kind, importer in IMPORTERS.items()
        },
        # A file must have one of the columns in each group.
        "required columns": {
            kind: [list(group) for group in getattr(importer, "needs", [])]
            for kind, importer in IMPORTERS.items()
        },
    }


def _columns(kind, view):
    if issubclass(view, RecordViewSet):
        nothing = view.serializer_class.Meta.model._default_manager.none()
        return view.as_listed(kind, nothing, "csv", None).columns
    if issubclass(view, CatalogViewSet):
        return view.as_listed(kind).columns
    return list_events(Event.objects.none()).columns


def breaks(recorded, today):
    yield from losses({key: recorded[key] for key in ("documents", "exports", "imports")}, today)
    for kind, old_groups in recorded["required columns"].items():
        for group in today["required columns"].get(kind, []):
            if not any(set(old) <= set(group) for old in old_groups):
                yield f"imports: {kind} newly requires the column {' or '.join(group)}"
