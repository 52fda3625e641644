from incidents.accountability.models import MissingPerson, RollCall, RollCallAnswer, ZoneEntry
from incidents.airspace.models import FlightRestriction
from incidents.arrivals.models import Arrival, ArrivalLink
from incidents.attachments.models import Attachment, StoredFile
from incidents.callouts.models import CallOut, CallOutAnswer
from incidents.casualties.models import Hospital, Patient
from incidents.channels.models import Channel
from incidents.command.models import Command, Commander, Recorder
from incidents.complexes.models import ComplexIncident
from incidents.demobilization.models import Demobilization
from incidents.emergencies.models import Emergency, EmergencyAcknowledgement
from incidents.finance.models import Claim, CostShare, Purchase, Rate, TimeCorrection
from incidents.hazards.models import Hazard
from incidents.improvements.models import ImprovementItem
from incidents.liaison.models import Participation, Representative
from incidents.log.models import LogEntry
from incidents.meetings.models import Meeting
from incidents.messages.models import GeneralMessage
from incidents.objectives.models import Concurrence, ObjectiveSet, Priority
from incidents.orders.models import Order
from incidents.organization.models import Appointment, Element
from incidents.planning.models import OperationalPeriod
from incidents.plans.models import (
    ActionPlan,
    FrozenPlan,
    MedicalService,
    PlanApproval,
    WorkAssignment,
)
from incidents.register.models import Incident
from incidents.reports.models import Benchmark, InitialReport, ProgressReport
from incidents.requests.models import Fill, ResourceRequest
from incidents.resources.models import CheckIn
from incidents.restriction.models import NamedAccount
from incidents.situation.models import FrozenReport, Perimeter, SituationReport
from incidents.transfers.models import CommandTransfer

__all__ = [
    "ActionPlan",
    "Appointment",
    "Arrival",
    "ArrivalLink",
    "Attachment",
    "Benchmark",
    "CallOut",
    "CallOutAnswer",
    "Channel",
    "CheckIn",
    "Claim",
    "Command",
    "CommandTransfer",
    "Commander",
    "ComplexIncident",
    "Concurrence",
    "CostShare",
    "Demobilization",
    "Element",
    "Emergency",
    "EmergencyAcknowledgement",
    "Fill",
    "FlightRestriction",
    "FrozenPlan",
    "FrozenReport",
    "GeneralMessage",
    "Hazard",
    "Hospital",
    "ImprovementItem",
    "Incident",
    "InitialReport",
    "LogEntry",
    "MedicalService",
    "Meeting",
    "MissingPerson",
    "NamedAccount",
    "ObjectiveSet",
    "OperationalPeriod",
    "Order",
    "Participation",
    "Patient",
    "Perimeter",
    "PlanApproval",
    "Priority",
    "ProgressReport",
    "Purchase",
    "Rate",
    "Recorder",
    "Representative",
    "ResourceRequest",
    "RollCall",
    "RollCallAnswer",
    "SituationReport",
    "StoredFile",
    "TimeCorrection",
    "WorkAssignment",
    "ZoneEntry",
]
