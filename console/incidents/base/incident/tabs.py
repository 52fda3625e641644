"""Chooses the tabs of an incident that a person sees first. The others are under More."""

from collections.abc import Collection

from incidents.base.incident.kinds import TRAITS, Feature
from incidents.base.incident.models import Incident

# Each job's roles, and its tabs in order of need. A person has the first job that fits, so a
# position at the incident comes before a standing role. Spare tabs at the end of a list move up
# when the incident's kind rules out an earlier one.
JOBS = [
    ("commander recorder", "command board casualties safety planning requests resources"),
    ("information_officer", "releases evacuation"),
    ("liaison_officer", "desk resources requests"),
    ("safety_officer accountability_officer", "safety board casualties planning"),
    ("operations_chief", "board casualties resources requests chart planning"),
    ("planning_chief situation_leader demobilization_leader", "planning resources chart"),
    ("logistics_chief", "requests resources planning"),
    ("finance_chief cost_keeper", "finance resources requests"),
    ("medical_leader", "safety planning casualties"),
    ("supervisor resource_chief", "board casualties resources chart planning"),
    ("standing_liaison_officer", "desk resources requests"),
    ("publisher drafter delegated_approver", "releases evacuation"),
    ("coordinator overseer", "requests resources planning"),
    ("crew responder", "board casualties safety resources"),
    ("dispatcher custodian administrator", "board resources requests desk"),
    ("paymaster", "finance planning"),
]
ANYONE = "board casualties resources safety"
# These tabs are in view only at the kinds of incident that have the feature.
FEATURES = {"board": Feature.TACTICS, "casualties": Feature.MANY_CASUALTIES}
MAX_FOR_A_JOB = 3


def main_tabs(incident: Incident, roles: Collection[str]) -> list[str]:
    """Return the URL names of the overview, the tabs for the person's job, and the log."""
    job = next((tabs for held, tabs in JOBS if any(each in roles for each in held.split())), ANYONE)
    traits = TRAITS[incident.kind]
    wanted = [tab for tab in job.split() if tab not in FEATURES or traits.has(FEATURES[tab])]
    if not incident.is_open:
        wanted = ["after_action", *(tab for tab in wanted if tab not in FEATURES)]
    return ["incident", *wanted[:MAX_FOR_A_JOB], "log"]
