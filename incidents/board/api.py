from typing import Any

from rest_framework import serializers

from core.journal.past import Past
from core.journal.queries import read_cursor
from incidents.accountability.serializers import (
    MissingPersonSerializer,
    RollCallSerializer,
    ZoneEntrySerializer,
)
from incidents.board.board import Board
from incidents.board.past import PastBoard
from incidents.command.serializers import CommanderSerializer, CommandSerializer
from incidents.emergencies.serializers import EmergencySerializer
from incidents.orders.serializers import OrderSerializer
from incidents.organization.serializers import AppointmentSerializer, ElementSerializer
from incidents.register.models import Incident
from incidents.register.serializers import IncidentSerializer
from incidents.reports.serializers import BenchmarkSerializer
from incidents.resources.serializers import CheckInSerializer


class BoardSerializer(serializers.Serializer[Any]):
    incident = IncidentSerializer()
    level = serializers.IntegerField(help_text="The current command level.")
    command = CommandSerializer(allow_null=True)
    commanders = CommanderSerializer(many=True)
    elements = ElementSerializer(many=True)
    appointments = AppointmentSerializer(many=True)
    check_ins = CheckInSerializer(many=True)
    orders = OrderSerializer(many=True)
    zone_entries = ZoneEntrySerializer(many=True)
    missing_persons = MissingPersonSerializer(many=True)
    roll_call = RollCallSerializer(allow_null=True)
    emergencies = EmergencySerializer(many=True)
    benchmarks = BenchmarkSerializer(many=True)
    cursor = serializers.IntegerField()


def show_board(incident: Incident, past: Past | None) -> Any:
    cursor, board = read_cursor(), PastBoard(incident, past) if past else Board(incident)
    parts = {
        "incident": board.incident,
        "level": board.level,
        "command": board.command,
        "commanders": board.commanders,
        "elements": board.elements.values(),
        "appointments": board.staff,
        "check_ins": board.units,
        "orders": board.orders.values(),
        "zone_entries": board.in_zone.values(),
        "missing_persons": board.missing_persons,
        "roll_call": board.open_roll_call,
        "emergencies": board.emergencies,
        "benchmarks": board.benchmarks,
        "cursor": cursor,
    }
    return BoardSerializer(parts).data
