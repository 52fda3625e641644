from typing import Any

from rest_framework import serializers

from core.journal.past import Past
from core.journal.queries import read_cursor
from incidents.base.incident.models import Incident
from incidents.base.incident.serializers import IncidentSerializer
from incidents.operations.board.board import Board
from incidents.operations.board.past import PastBoard
from incidents.operations.command.commanders.serializers import (
    CommanderSerializer,
    CommandSerializer,
)
from incidents.operations.command.reports.serializers import BenchmarkSerializer
from incidents.operations.organization.chart.serializers import (
    AppointmentSerializer,
    ElementSerializer,
)
from incidents.operations.resources.check_ins.serializers import CheckInSerializer
from incidents.operations.resources.orders.serializers import OrderSerializer
from incidents.operations.safety.accountability.serializers import (
    MissingPersonSerializer,
    RollCallSerializer,
    ZoneEntrySerializer,
)
from incidents.operations.safety.emergencies.serializers import EmergencySerializer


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
