from incidents.arrivals.models import Arrival, ArrivalLink
from incidents.command.models import Command, Commander, Recorder
from incidents.demobilization.models import Demobilization
from incidents.liaison.models import Participation, Representative
from incidents.log.models import LogEntry
from incidents.objectives.models import Concurrence, ObjectiveSet
from incidents.organization.models import Appointment
from incidents.planning.models import OperationalPeriod
from incidents.register.models import Incident
from incidents.resources.models import CheckIn
from incidents.restriction.models import NamedAccount
from incidents.situation.models import Perimeter, SituationReport

__all__ = [
    "Appointment",
    "Arrival",
    "ArrivalLink",
    "CheckIn",
    "Command",
    "Commander",
    "Concurrence",
    "Demobilization",
    "Incident",
    "LogEntry",
    "NamedAccount",
    "ObjectiveSet",
    "OperationalPeriod",
    "Participation",
    "Perimeter",
    "Recorder",
    "Representative",
    "SituationReport",
]
