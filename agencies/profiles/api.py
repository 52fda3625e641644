from dataclasses import asdict
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.profiles.presets import PRESETS, preset_choices
from agencies.profiles.serializers import ProfileSerializer, SettingsSerializer
from core.api.inputs import Input
from core.api.routing import route
from core.api.views import BaseViewSet, CatalogViewSet, single_page_serializer


class ProfileChoice(Input):
    profile = serializers.ChoiceField(preset_choices())


class ProfileAdjustments(SettingsSerializer, Input):
    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        for field in fields.values():
            field.required = False
        return fields


class ShowsProfile(BaseViewSet):
    @extend_schema(responses=ProfileSerializer)
    @action(detail=True)
    def profile(self, request: Request, **kwargs: Any) -> Response:
        """The settings in effect: the profile's settings, with any adjustments applied."""
        return Response(asdict(self.get_object().procedure))


@route("profiles")
class ProfileViewSet(CatalogViewSet):
    @classmethod
    def entries(cls) -> object:
        return [asdict(profile) for profile in PRESETS.values()]

    @extend_schema(
        responses=single_page_serializer(ProfileSerializer), operation_id="profiles_list"
    )
    def list(self, request: Request) -> HttpResponse:
        """The profiles that an agency can choose from."""
        return self.list_entries()
