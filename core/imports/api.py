from hashlib import sha256
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request

from core.access.actor import Actor
from core.api.encoding import encode
from core.api.idempotency import Attempt, Reply
from core.api.inputs import StrictSerializer
from core.api.views import BaseViewSet
from core.imports.actions import import_files
from core.imports.kinds import IMPORTERS
from core.journal.work import unit_of_work
from core.problems import Invalid


class NewImport(StrictSerializer):
    kind = serializers.ChoiceField(sorted(IMPORTERS))
    file = serializers.FileField(max_length=200)
    map = serializers.ListField(
        child=serializers.CharField(), default=list, help_text="Each as FIELD=COLUMN."
    )
    dry_run = serializers.BooleanField(default=False)


class RemarkSerializer(serializers.Serializer[Any]):
    file = serializers.CharField()
    row = serializers.IntegerField(allow_null=True)
    column = serializers.CharField(allow_null=True)
    cause = serializers.CharField()


class ImportReportSerializer(serializers.Serializer[Any]):
    created = serializers.IntegerField()
    updated = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    rejected = serializers.IntegerField()
    applied = serializers.BooleanField()
    errors = RemarkSerializer(many=True)  # type: ignore[assignment]
    warnings = RemarkSerializer(many=True)
    unused_columns = serializers.ListField(child=serializers.CharField())


class ImportViewSet(BaseViewSet):
    serializer_class = NewImport
    parser_classes = [MultiPartParser]

    @extend_schema(responses={200: ImportReportSerializer})
    def create(self, request: Request) -> HttpResponse:
        """Import a file. One with errors changes nothing: the problem carries the `report`."""
        asked = NewImport.read(request.data)
        upload = asked.pop("file")
        content = upload.read()
        attempt = Attempt.of(request, self.account, [asked, sha256(content).hexdigest()])
        if attempt and (first := attempt.first_reply()):
            return first.as_response()

        report = import_files(
            actor=Actor(self.account),
            kind=asked["kind"],
            files=[(upload.name, content)],
            mappings=asked["map"],
            dry_run=asked["dry_run"],
        )
        if report.errors and not asked["dry_run"]:
            raise Invalid(
                str(report.errors[0]), code="file_has_errors", field="file", report=report
            )
        reply = Reply(200, encode(report))
        if attempt:
            # Stored apart from the batches, which is safe because importing twice changes nothing.
            with unit_of_work():
                attempt.reply_once(lambda: reply)
        return reply.as_response()
