from console.forms.catalog import Form
from console.forms.fields import HAPPENED_AT, NAME, REASON, Field
from core.access.policy import Viewer
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.safety.casualties.models import Hospital, Patient
from incidents.operations.safety.casualties.queries import hospital_loads

TAG = [Field("tag", is_narrow=True), Field("category", is_narrow=True)]
HOSPITAL = [
    NAME,
    *(
        Field(each, f"Capacity: {each}", is_narrow=True)
        for each in ("immediate", "delayed", "minor")
    ),
]


def hospitals_with_room(viewer: Viewer, patient: Patient) -> list[tuple[object, str]]:
    options: list[tuple[object, str]] = []
    for each in hospital_loads(patient.incident):
        load = next((load for load in each.loads if load.category == patient.category), None)
        room = (
            f" ({load.sent} of {load.capacity} filled)"
            if load and load.capacity is not None
            else ""
        )
        options.append((each.hospital.id, f"{each.hospital}{room}"))
    return options


Form(
    "triage",
    "Triage",
    calls="patients",
    about=Incident,
    offered_to=roles.REPORT,
    intro="Identify patients by tag only. Never enter a name.",
    fields=[*TAG, HAPPENED_AT],
    button="Record the patient",
    queued=True,
)
Form(
    "edit-patient",
    "Re-triage {record}",
    calls="patients/edit",
    about=Patient,
    offered_to=roles.REPORT,
    fields=TAG,
    button="Save",
    queued=True,
)
Form(
    "treat-patient",
    "{record} is in treatment",
    calls="patients/treat",
    about=Patient,
    offered_to=roles.REPORT,
    fields=[Field("treatment_area")],
    initial=lambda viewer, patient: {
        "treatment_area": f"{patient.get_category_display()} Treatment"
    },
    button="Treat",
    queued=True,
)
Form(
    "transport-patient",
    "Transport {record}",
    calls="patients/transport",
    about=Patient,
    offered_to=roles.REPORT,
    fields=[Field("hospital", options=hospitals_with_room), Field("ambulance"), HAPPENED_AT],
    button="Transport",
    queued=True,
)
Form(
    "discharge-patient",
    "Discharge {record}",
    calls="patients/discharge",
    about=Patient,
    offered_to=roles.REPORT,
    intro="The patient left without going to a hospital.",
    button="Discharge",
    queued=True,
)
Form(
    "strike-patient",
    "Strike {record}",
    calls="patients/strike",
    about=Patient,
    offered_to=roles.REPORT,
    intro="Use this for a tag that was entered by mistake. It will no longer be counted.",
    fields=[REASON],
    button="Strike",
    is_destructive=True,
)
Form(
    "add-hospital",
    "Hospital for {record}",
    calls="hospitals",
    about=Incident,
    offered_to=roles.REPORT,
    fields=HOSPITAL,
    button="Add a hospital",
)
Form(
    "edit-hospital",
    "Capacity of {record}",
    calls="hospitals/edit",
    about=Hospital,
    offered_to=roles.REPORT,
    intro="Enter the total capacity, including patients already sent.",
    fields=HOSPITAL,
    button="Save",
)
