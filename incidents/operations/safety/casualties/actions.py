from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict
from core.search import is_name_taken
from incidents.base import roles
from incidents.base.incident.actions import authorize_report
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import ensure_same_incident, require_open
from incidents.base.merging import Merge, Stage, merge_step
from incidents.operations.safety.casualties.models import Hospital, Patient
from incidents.operations.safety.casualties.queries import patients_at

Status = Patient.Status


@action
def triage(*, actor: Actor, incident: Incident, tag: str, **details: Any) -> Patient:
    """Record a patient by their triage tag."""
    incident = authorize_report(actor, roles.REPORT, incident)
    require_open(incident)
    patient = Patient(incident=incident, tag=tag.upper(), triaged_at=actor.now(), **details)
    _ensure_tag_is_free(patient, patient.tag)
    return writing.save(actor, patient, "triaged", f"{patient} triaged {patient.category}")


@action
def update_patient(*, actor: Actor, patient: Patient, **changes: Any) -> Patient:
    """Triage a patient again, or correct their tag."""
    _authorize(actor, patient)
    if "tag" in changes:
        changes["tag"] = changes["tag"].upper()
        _ensure_tag_is_free(patient, changes["tag"])
    if (category := changes.pop("category", patient.category)) != patient.category:
        patient.category = category
        writing.save(actor, patient, "retriaged", f"{patient} is now {category}")
    return writing.amend(actor, patient, changes)


@action
def treat(*, actor: Actor, patient: Patient, treatment_area: str = "") -> Patient:
    """Record that a patient is in a treatment area."""
    _authorize(actor, patient)
    if patient.left_at:
        raise Conflict(f"{patient} has left the scene.", code="already_ended")
    patient.status, patient.treatment_area = Status.IN_TREATMENT, treatment_area
    summary = writing.with_reason(f"{patient} is in treatment", treatment_area)
    return writing.save(actor, patient, "treated", summary)


@action
def transport(
    *, actor: Actor, patient: Patient, hospital: Hospital, ambulance: str = ""
) -> Patient:
    """Record that a patient has left for a hospital, or has been diverted to another."""
    _authorize(actor, patient)
    ensure_same_incident(hospital, patient.incident, field="hospital")
    patient.status, patient.hospital = Status.TRANSPORTED, hospital
    patient.ambulance = ambulance or patient.ambulance
    patient.left_at = patient.left_at or actor.now(not_before=patient.triaged_at)
    summary = writing.with_reason(f"{patient} is going to {hospital}", patient.ambulance)
    return writing.save(actor, patient, "transported", summary)


@action
def discharge(*, actor: Actor, patient: Patient) -> Patient:
    """Record that a patient has left without going to a hospital."""
    _authorize(actor, patient)
    patient.status, patient.hospital = Status.DISCHARGED, None
    patient.left_at = actor.now(not_before=patient.triaged_at)
    return writing.save(actor, patient, "discharged", f"{patient} discharged on scene")


@action
def strike_patient(*, actor: Actor, patient: Patient, reason: str) -> Patient:
    """Strike a tag that was entered by mistake, so that it is not counted."""
    _authorize(actor, patient)
    patient.status = Status.STRUCK
    return writing.save(actor, patient, "struck", f"Struck ({reason}): {patient}")


@action
def add_hospital(*, actor: Actor, incident: Incident, name: str, **capacity: Any) -> Hospital:
    """Add a hospital, with the capacity that it has reported."""
    actor.authorize(roles.REPORT, incident)
    require_open(incident)
    hospital = Hospital(incident=incident, name=name, **capacity)
    _ensure_name_is_free(hospital, name)
    return writing.save(actor, hospital, "created", f"{hospital} is accepting patients")


@action
def update_hospital(*, actor: Actor, hospital: Hospital, **changes: Any) -> Hospital:
    """Update a hospital's name or reported capacity."""
    actor.authorize(roles.REPORT, hospital)
    _ensure_name_is_free(hospital, changes.get("name", hospital.name))
    return writing.amend(actor, hospital, changes)


@merge_step(Stage.RECORDS)
def carry_casualties(merge: Merge) -> None:
    for hospital in merge.records(Hospital):
        same = Hospital.objects.filter(incident=merge.survivor, name__folded=hospital.name).first()
        merge.counterparts[hospital.id] = same or hospital
        if same is None:
            merge.move(hospital)
    for patient in merge.records(Patient):
        # Both are kept, and a person decides whether they are one patient.
        is_taken = patients_at(merge.survivor).filter(tag=patient.tag).exists()
        tag = f"{patient.tag[:25]}/{merge.duplicate.number}" if is_taken else patient.tag
        merge.move(patient, tag=tag, hospital=merge.counterparts.get(patient.hospital_id))


def _authorize(actor: Actor, patient: Patient) -> None:
    actor.authorize(roles.REPORT, patient)
    if patient.status == Status.STRUCK:
        raise Conflict(f"{patient} has been struck.", code="already_ended")


def _ensure_tag_is_free(patient: Patient, tag: str) -> None:
    if other := patients_at(patient.incident).exclude(pk=patient.pk).filter(tag=tag).first():
        raise Conflict(
            f"{other} is already recorded as {other.category}.",
            code="already_exists",
            field="tag",
            next_step="Triage that patient again, or check the tag number.",
        )


def _ensure_name_is_free(hospital: Hospital, name: str) -> None:
    if is_name_taken(hospital, name, Hospital.objects.filter(incident=hospital.incident)):
        raise Conflict(f"{name} is already listed.", code="already_exists", field="name")
