from hashlib import sha256
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request

from core.access.actor import Actor
from core.api.downloads import download, replies_with_file
from core.api.encoding import encode
from core.api.idempotency import Attempt, Reply
from core.api.inputs import StrictSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from core.exports.formats import FORMATS, TABLE_FORMATS, XLSX
from core.exports.table import ExportTable
from core.imports.actions import import_files
from core.imports.kinds import IMPORTERS
from core.imports.lines import Hints, read_pairs
from core.imports.serializers import ImportReportSerializer, ImportSerializer
from core.journal.work import unit_of_work
from core.problems import Invalid
from core.tables.limits import Limits
from core.tables.numbers import DecimalMark
from core.tables.times import DateOrder


def _pairs(help_text: str) -> serializers.ListField:
    child = serializers.CharField(max_length=500)
    return serializers.ListField(child=child, default=list, max_length=100, help_text=help_text)


class NewImport(StrictSerializer):
    kind = serializers.ChoiceField(sorted(IMPORTERS))
    file = serializers.FileField(max_length=200, allow_empty_file=True)
    map = _pairs("Which column to read a field from, each written as FIELD=COLUMN.")
    set = _pairs("Default values for rows that have none, each written as FIELD=VALUE.")
    date_order = serializers.ChoiceField([each.value for each in DateOrder], required=False)
    decimal_mark = serializers.ChoiceField([each.value for each in DecimalMark], required=False)
    dry_run = serializers.BooleanField(default=False)
    skip_errors = serializers.BooleanField(
        default=False, help_text="Skip rows with errors and import the rest."
    )


class TemplateQuery(StrictSerializer):
    kind = serializers.ChoiceField(sorted(kind for kind, each in IMPORTERS.items() if each.columns))
    format = serializers.ChoiceField(TABLE_FORMATS, default="csv")


def hints_in(asked: dict[str, Any]) -> Hints:
    order, mark = asked.get("date_order"), asked.get("decimal_mark")
    return Hints(
        read_pairs(asked["map"], option="map", form="FIELD=COLUMN"),
        read_pairs(asked["set"], option="set", form="FIELD=VALUE"),
        DateOrder(order) if order else None,
        DecimalMark(mark) if mark else None,
    )


@route("imports")
class ImportViewSet(RecordViewSet):
    serializer_class = ImportSerializer
    parser_classes = [MultiPartParser]
    ordering = ["-created_at"]
    filterset_fields = ["kind"]

    @extend_schema(request=NewImport, responses={200: ImportReportSerializer})
    def create(self, request: Request) -> HttpResponse:
        """Import a file.

        If it has errors, nothing changes and the problem includes the `report`.
        """
        asked = NewImport.read(request.data)
        upload = asked.pop("file")
        content = upload.read(Limits().size + 1)
        attempt = Attempt.of(request, self.account, [asked, sha256(content).hexdigest()])
        if attempt and (first := attempt.first_reply()):
            return first.as_response()

        report = import_files(
            actor=Actor(self.account),
            kind=asked["kind"],
            files=[(upload.name, content)],
            hints=hints_in(asked),
            dry_run=asked["dry_run"],
            skip_errors=asked["skip_errors"],
        )
        if not (report.applied or asked["dry_run"]):
            raise Invalid(
                str(report.errors[0]),
                code="file_has_errors",
                field="file",
                next_step="Fix the file, or send skip_errors to skip the rows with errors.",
                report=report,
            )
        reply = Reply(200, encode(report))
        if attempt:
            # The response is stored in a separate transaction from the rows. That is safe, because
            # repeating an import changes nothing.
            with unit_of_work():
                attempt.reply_once(lambda: reply)
        return reply.as_response()

    @replies_with_file("text/csv", XLSX, parameters=[TemplateQuery])
    @action(detail=False)
    def template(self, request: Request) -> HttpResponse:
        """Download a blank template with the column headings for one kind of import."""
        asked = TemplateQuery.read(request.query_params)
        kind, written = asked["kind"], FORMATS[asked["format"]]
        content = written.write(ExportTable(kind, IMPORTERS[kind].template(), []))
        return download(content, f"{kind}.{asked['format']}", written.media_type)
