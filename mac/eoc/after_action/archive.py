"""The documents that go in an incident's archive, in addition to its journal and records."""

from collections.abc import Iterator
from typing import IO

from django.db.models import Q
from django.utils.text import slugify

from agencies.directory.models import Agency
from core.access.policy import Viewer
from core.api.encoding import encode
from core.api.representation import represent
from core.archives.writing import write_archive
from core.records import Record
from incidents.base.attachments.models import Attachment
from incidents.base.incident.models import Incident
from incidents.complexes.restriction import hidden_parts
from incidents.ics_forms.rendering import form_pdf, plan_pdf
from incidents.ics_forms.sheets import Source
from incidents.operations.command.situation.models import FrozenReport
from incidents.operations.liaison.participation.models import Participation
from incidents.planning.action_plans.models import FrozenPlan
from mac.eoc.after_action.report import report_pdf
from mac.eoc.after_action.review import Review
from mac.eoc.boards.files.archiving import board_documents
from mac.information.alerts.models import AlertMessage
from mac.information.releases.models import VIEW_RELEASES


def write_incident_archive(file: IO[bytes], incident: Incident, viewer: Viewer | None) -> None:
    title = f"{incident.marked_name}, {incident.number}"
    write_archive(file, incident, title, viewer, _documents(incident, viewer))


def _documents(incident: Incident, viewer: Viewer | None) -> Iterator[tuple[str, bytes]]:
    yield "after-action.pdf", report_pdf(Review(incident, viewer))

    # The records refer to agencies and jurisdictions only by ID, so include their details.
    participating = Participation.objects.filter(incident=incident).values("agency")
    agencies = Agency.objects.filter(Q(id__in=participating) | Q(id=incident.agency_id))
    for name, named in [("agencies", agencies), ("jurisdictions", incident.jurisdictions.all())]:
        yield f"directory/{name}.json", encode([represent(each) for each in named.order_by("code")])

    for frozen in FrozenPlan.objects.filter(plan__incident=incident).order_by("plan__approved_at"):
        printed = plan_pdf(frozen.plan, Source(incident, viewer), as_approved=True)
        yield _name("plans", frozen.plan, "pdf"), printed
        # This file's SHA-256 hash is the plan's `digest` in the journal, so it cannot be edited.
        if not hidden_parts(incident, viewer):
            yield _name("plans", frozen.plan, "json"), frozen.document.encode()
    for each in FrozenReport.objects.filter(report__incident=incident).order_by("report__as_of"):
        yield (
            _name("situation-reports", each.report, "pdf"),
            form_pdf("209", [each.sheet], incident),
        )
    if viewer is None or viewer.may(VIEW_RELEASES, incident.ref):
        for message in AlertMessage.objects.filter(incident=incident).order_by("created_at"):
            yield _name("alerts", message, "xml"), message.document.encode()

    yield from board_documents(incident, viewer)

    attachments = Attachment.objects.filter(incident=incident).order_by("created_at")
    for attached in attachments.filter(struck_at=None) if viewer else attachments:
        yield _name("attachments", attached, attached.extension), bytes(attached.file.content)


def _name(folder: str, record: Record, extension: str) -> str:
    return f"{folder}/{slugify(str(record))[:50]}-{record.id}.{extension}"
