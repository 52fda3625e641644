"""What can be amended in the safety record. No amendment accounts for anyone."""

from django.utils import timezone

from core.corrections.amendable import TENURE, Amendable, Amendment, not_amendable
from core.corrections.renaming import copies_name
from core.problems import Conflict, Invalid
from incidents.base import roles
from incidents.base.incident.rules import ensure_same_incident
from incidents.operations.safety.accountability.models import (
    MissingPerson,
    RollCall,
    RollCallAnswer,
    ZoneEntry,
)
from incidents.operations.safety.accountability.zone import require_within_crew
from incidents.operations.safety.casualties.models import Hospital, Patient
from incidents.operations.safety.emergencies.models import Emergency, EmergencyAcknowledgement
from incidents.operations.safety.hazards.models import Hazard

BY_ACCOUNTABILITY = [roles.ACCOUNT_FOR_CREWS, roles.CORRECT]


def check_patient(amendment: Amendment[Patient]) -> None:
    patient = amendment.record
    if not amendment.changes("hospital"):
        return
    if not (patient.hospital and amendment.before.hospital_id):
        raise Conflict(
            "Only the hospital of a patient who was transported can be corrected.",
            code="out_of_order",
            field="hospital",
            next_step="Record a transport or a discharge instead.",
        )
    ensure_same_incident(patient.hospital, patient.incident, field="hospital")


def check_zone_entry(amendment: Amendment[ZoneEntry]) -> None:
    entry, unit = amendment.record, amendment.record.check_in
    if amendment.changes("people"):
        require_within_crew(unit, entry.people)
    if amendment.changes("started_at") and entry.started_at < (
        unit.checked_in_at or timezone.now()
    ):
        raise Invalid(
            f"{unit} had not checked in by then.", code="out_of_order", field="started_at"
        )


Amendable(Hazard, by=[roles.STOP_WORK, roles.CORRECT], times=TENURE)
Amendable(Emergency, by=BY_ACCOUNTABILITY, times=TENURE)
Amendable(EmergencyAcknowledgement, by=BY_ACCOUNTABILITY, times=["acknowledged_at"])
Amendable(Hospital, by=[roles.REPORT])
Amendable(
    Patient,
    by=[roles.REPORT],
    fields=["category", "treatment_area", "hospital", "ambulance"],
    times=["triaged_at", "left_at"],
    check=check_patient,
)
Amendable(
    ZoneEntry,
    by=BY_ACCOUNTABILITY,
    fields=["place", "people", "is_hazardous_atmosphere"],
    times=TENURE,
    check=check_zone_entry,
)
Amendable(MissingPerson, by=BY_ACCOUNTABILITY, fields=["name", "assignment"], times=TENURE)

not_amendable(RollCall, because="It counts the answers that were given. Start another PAR.")
not_amendable(RollCallAnswer, because="Answer again, or report the person missing or found.")

copies_name(Emergency, "sender_person", "sender_name")
copies_name(EmergencyAcknowledgement, "person")
