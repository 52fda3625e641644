"""The parts of the OpenAPI document that all routes share."""

from inspect import getdoc
from typing import Any

from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers

from core.exports.formats import FORMATS
from core.problems import MEDIA_TYPE


class FieldErrorSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(allow_null=True)
    code = serializers.CharField()
    detail = serializers.CharField()


class ProblemSerializer(FieldErrorSerializer):
    """An RFC 9457 problem. `code` is stable; for a refusal it is the code of the rule."""

    type = serializers.CharField()
    title = serializers.CharField()
    status = serializers.IntegerField()
    next_step = serializers.CharField()
    errors = FieldErrorSerializer(many=True, required=False)  # type: ignore[assignment]


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "core.accounts.authentication.BearerAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class AutoSchema(openapi.AutoSchema):
    view: Any

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            if self.view.action == "list" and hasattr(self.view, "formats"):
                operation["responses"]["200"]["content"] |= {
                    FORMATS[each].media_type.partition(";")[0]: {"schema": {}}
                    for each in self.view.formats()
                }
            problem = self.resolve_serializer(ProblemSerializer(), "response").ref
            for status, meaning in [
                ("4XX", "The request was rejected. Nothing changed."),
                ("503", "Temporarily unavailable. Try again."),
            ]:
                operation["responses"][status] = {
                    "description": meaning,
                    "content": {MEDIA_TYPE: {"schema": problem}},
                }
        return operation

    def get_response_serializers(self) -> Any:
        # An action may return another kind of record, whose serializer is imported after its route.
        if operation := getattr(getattr(self.view, self.view.action), "operation", None):
            return {operation.status: operation.reply_serializer(type(self.view))}
        return super().get_response_serializers()

    def get_override_parameters(self) -> list[Any]:
        if self.method == "GET":
            if self.view.action != "list" or not hasattr(self.view, "formats"):
                return []
            meaning = "Any format except json returns the whole list as one file."
            formats = ["json", *self.view.formats()]
            return [OpenApiParameter("format", str, enum=formats, description=meaning)]
        headers = {"Idempotency-Key": "A retry with the same key gets the original response."}
        if "{id}" in self.path:
            headers["If-Match"] = "Fail with 412 unless the record still has this ETag."
        return [
            OpenApiParameter(name, str, OpenApiParameter.HEADER, description=description)
            for name, description in headers.items()
        ]

    def get_description(self) -> str:  # type: ignore[override]
        """Use the model's docstring to describe the list and detail routes."""
        model = getattr(getattr(self.view.serializer_class, "Meta", None), "model", None)
        if model and self.view.action in {"list", "retrieve"}:
            return getdoc(model) or ""
        return super().get_description()

    def _is_list_view(self, serializer: Any = None) -> bool:
        # A list with no paginator describes its own envelope.
        return self.view.paginator is not None and bool(super()._is_list_view(serializer))
