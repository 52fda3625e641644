from typing import Any

from rest_framework import serializers

from agencies.inventory.models import ResourceKind
from agencies.positions.catalog import position_choices
from agencies.profiles.profile import BRIEFING_ITEMS
from core.api.inputs import StrictSerializer, reject_unknown_fields

PROFILE_FIELDS = ["profile", "profile_adjustments"]


def _number(minimum: int = 1, *, or_off: bool = False) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=minimum, max_value=10_000, allow_null=or_off)


def _modes(**options: Any) -> serializers.ListField:
    return serializers.ListField(
        child=serializers.CharField(max_length=30), max_length=10, **options
    )


def _positions() -> serializers.ListField:
    child = serializers.ChoiceField(position_choices())
    return serializers.ListField(child=child, max_length=50, required=False)


class LevelSerializer(StrictSerializer):
    from_alarm = _number()
    from_agencies = serializers.IntegerField(min_value=1, max_value=10_000, required=False)
    positions = _positions()
    assistants = _positions()
    held_apart = _positions()
    by_kind = serializers.DictField(child=_positions(), required=False)


class SettingsSerializer(StrictSerializer):
    """Null turns a setting off, or removes its limit."""

    largest_span = _number(2)
    ideal_span = _number(2)
    formal_command_units = _number()
    command_vehicle_counts = serializers.BooleanField()
    command_post_units = _number()
    working_units = _number()
    modes = _modes(min_length=1)
    mobile_modes = _modes()
    mobile_command_minutes = _number(or_off=True)
    most_passes = _number(0, or_off=True)
    passing_modes = _modes()
    free_officer_ends_passing = serializers.BooleanField()
    transfers_wanted = _number(0, or_off=True)
    only_company_transfers_count = serializers.BooleanField()
    briefing = serializers.ListField(
        child=serializers.ChoiceField(list(BRIEFING_ITEMS.items())), min_length=1, max_length=20
    )
    briefing_may_be_waived = serializers.BooleanField()
    roll_call_minutes = _number(or_off=True)
    roll_call_on_channel_change = serializers.BooleanField()
    progress_report_minutes = _number(or_off=True)
    primary_search_minutes = _number(or_off=True)
    read_back_minutes = _number(or_off=True)
    emergency_minutes = _number()
    low_air_psi = _number()
    group_from_units = _number(2, or_off=True)
    chief_from_units = _number(or_off=True)
    strike_team_size = _number(or_off=True)
    largest_task_force = _number(or_off=True)
    smallest_crew = _number(or_off=True)
    largest_crew = _number(or_off=True)
    leaders_from_people = _number(or_off=True)
    people_per_leader = _number()
    release_needs_supervisor = serializers.BooleanField()
    release_needs_senior_officer = serializers.BooleanField()
    release_by_hold_list = serializers.BooleanField()
    escalation = serializers.CharField(max_length=300)
    each_alarm_adds = serializers.DictField(
        child=serializers.IntegerField(min_value=1, max_value=50)
    )
    own_alarms = _number(or_off=True)
    levels = serializers.ListField(child=LevelSerializer(), max_length=5)

    def validate_each_alarm_adds(self, value: dict[str, int]) -> dict[str, int]:
        reject_unknown_fields(value, ResourceKind.values)
        return value


class ProfileSerializer(SettingsSerializer):
    name = serializers.CharField()
    title = serializers.CharField()
