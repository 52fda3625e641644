from rest_framework import serializers

from agencies.jurisdictions.models import Jurisdiction
from core.api.fields import FiniteFloatField, Reference
from core.api.inputs import Input, StrictSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from mac.information.alerts import terms
from mac.information.alerts.serializers import AlertMessageSerializer


class Circle(StrictSerializer):
    latitude = FiniteFloatField(min_value=-85, max_value=85)
    longitude = FiniteFloatField(min_value=-180, max_value=180)
    radius_km = FiniteFloatField(min_value=0.1, max_value=500)


def _text_field(help_text: str, *, is_prose: bool = True) -> serializers.CharField:
    style = {"base_template": "textarea.html"} if is_prose else {}
    return serializers.CharField(
        max_length=1000, required=False, allow_blank=True, help_text=help_text, style=style
    )


class AlertTerms(Input):
    based_on = serializers.IntegerField(
        min_value=1, required=False, help_text="Fail if the alert has changed since this version."
    )
    event = serializers.ChoiceField([(code, name) for code, (name, _) in terms.EVENTS.items()])
    status = serializers.ChoiceField(
        ["Actual", "Exercise"],
        required=False,
        help_text="Fail unless the incident has this status.",
    )
    response = serializers.ChoiceField(terms.RESPONSES, required=False)
    urgency = serializers.ChoiceField(terms.URGENCIES, required=False)
    severity = serializers.ChoiceField(terms.SEVERITIES, required=False)
    certainty = serializers.ChoiceField(terms.CERTAINTIES, required=False)
    hours = serializers.IntegerField(
        min_value=1,
        max_value=168,
        required=False,
        help_text="Hours from publication to expiration.",
    )
    wireless_handling = serializers.ChoiceField(
        terms.HANDLINGS,
        required=False,
        allow_blank=True,
        help_text="Blank if this is not a wireless alert.",
    )
    wireless_text = _text_field(
        "In the release's original language. At most 90 characters can be sent."
    )
    wireless_long_text = _text_field("At most 360 characters can be sent.")
    area_description = _text_field("Defaults to the jurisdictions' names.", is_prose=False)
    geometry = serializers.JSONField(required=False, help_text="A GeoJSON Polygon or MultiPolygon.")
    circle = Circle(required=False)
    jurisdictions = serializers.ListField(
        child=Reference(queryset=Jurisdiction.objects.all()), required=False, max_length=300
    )
    perimeter_margin_km = FiniteFloatField(
        min_value=0,
        max_value=100,
        required=False,
        help_text="Use the incident's perimeter plus this many kilometers around it.",
    )
    perimeter_margin_miles = FiniteFloatField(
        min_value=0,
        max_value=62,
        required=False,
        help_text="The same margin in miles. Do not send it with `perimeter_margin_km`.",
    )


@route("alert-messages")
class AlertMessageViewSet(RecordViewSet):
    serializer_class = AlertMessageSerializer
    filterset_fields = ["incident", "release", "message_type"]
