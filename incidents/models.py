from incidents.accountability.models import RollCall, RollCallAnswer, ZoneEntry
from incidents.airspace.models import FlightRestriction
from incidents.arrivals.models import Arrival, ArrivalLink
from incidents.callouts.models import CallOut, CallOutAnswer
from incidents.casualties.models import Hospital, Patient
from incidents.channels.models import Channel
from incidents.command.models import Command, Commander, Recorder
from incidents.complexes.models import ComplexIncident
from incidents.demobilization.models import Demobilization
from incidents.emergencies.models import Emergency, EmergencyAcknowledgement
from incidents.hazards.models import Hazard
from incidents.liaison.models import Participation, Representative
from incidents.log.models import LogEntry
from incidents.meetings.models import Meeting
from incidents.objectives.models import Concurrence, ObjectiveSet, Priority
from incidents.orders.models import Order
from incidents.organization.models import Appointment, Element
from incidents.planning.models import OperationalPeriod
from incidents.register.models import Incident
from incidents.reports.models import Benchmark, InitialReport, ProgressReport
from incidents.requests.models import Fill, ResourceRequest
from incidents.resources.models import CheckIn
from incidents.restriction.models import NamedAccount
from incidents.situation.models import Perimeter, SituationReport
from incidents.transfers.models import CommandTransfer

__all__ = [
    "Appointment",
    "Arrival",
    "ArrivalLink",
    "Benchmark",
    "CallOut",
    "CallOutAnswer",
    "Channel",
    "CheckIn",
    "Command",
    "CommandTransfer",
    "Commander",
    "ComplexIncident",
    "Concurrence",
    "Demobilization",
    "Element",
    "Emergency",
    "EmergencyAcknowledgement",
    "Fill",
    "FlightRestriction",
    "Hazard",
    "Hospital",
    "Incident",
    "InitialReport",
    "LogEntry",
    "Meeting",
    "NamedAccount",
    "ObjectiveSet",
    "OperationalPeriod",
    "Order",
    "Participation",
    "Patient",
    "Perimeter",
    "Priority",
    "ProgressReport",
    "Recorder",
    "Representative",
    "ResourceRequest",
    "RollCall",
    "RollCallAnswer",
    "SituationReport",
    "ZoneEntry",
]
