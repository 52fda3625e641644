from rest_framework import serializers

from agencies.jurisdictions.api import BOUNDARY_HELP
from agencies.jurisdictions.models import Jurisdiction
from core.api.fields import Reference
from core.api.inputs import Input
from core.times import validate_time_zone
from mac.eoc.setup.usual import USUAL_AGENCIES, USUAL_ROLES


class PlaceToSetUp(Input):
    county = serializers.CharField(
        max_length=5,
        required=False,
        help_text="A FIPS code from `jurisdictions/counties/`. "
        "With `name` or `jurisdiction`, it is the county that the place lies in.",
    )
    jurisdiction = Reference(
        queryset=Jurisdiction.objects.all(), required=False, help_text="One that exists already."
    )
    name = serializers.CharField(
        max_length=200, required=False, help_text="The name of any other place."
    )
    boundary = serializers.JSONField(
        required=False, help_text=f"{BOUNDARY_HELP} It never replaces a stored boundary."
    )
    time_zone = serializers.CharField(
        max_length=64,
        required=False,
        validators=[validate_time_zone],
        help_text="Defaults to the zone of the county or the boundary.",
    )


class UsualAgencies(Input):
    kinds = serializers.ListField(
        child=serializers.ChoiceField([(k, each.label) for k, each in USUAL_AGENCIES.items()]),
        required=False,
        max_length=len(USUAL_AGENCIES),
        help_text="Defaults to all of them.",
    )


class ColleagueList(Input):
    colleagues = serializers.CharField(
        max_length=50_000,
        style={"base_template": "textarea.html"},
        help_text="Rows of a spreadsheet, an email's To line, or one person on each line.",
    )
    role = serializers.ChoiceField(
        [(key, each.label) for key, each in USUAL_ROLES.items()],
        required=False,
        help_text="For anyone who is listed without one. Defaults to `eoc_staff`.",
    )
