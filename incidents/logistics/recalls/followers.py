from core.access.actor import MACS
from core.journal import writing
from core.journal.following import follows_within
from core.prepared import fetch
from core.records import Record
from incidents.base.incident.models import Incident
from incidents.logistics.recalls.actions import complete_if_done, follow_to_next_incident
from incidents.logistics.recalls.deployments import deployments_of
from incidents.logistics.recalls.models import PENDING, RecallNotice
from incidents.operations.command.commanders.models import Commander
from incidents.operations.liaison.participation.models import Representative
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.resources.check_ins.models import CheckIn


def _is_new(record: Record) -> bool:
    return record.revision == 1


@follows_within(Incident, Incident, CheckIn, Representative, Commander, Appointment, unless=_is_new)
def complete_recalls_on_release(incident: Incident) -> None:
    for notice in fetch(lambda i: RecallNotice.objects.filter(PENDING, incident=i), incident):
        staying = {each.subject.id for each in deployments_of(notice.agency, incident)}
        if notice.recall.subject_id not in staying:
            notice.status = RecallNotice.Status.RELEASED
            writing.save(MACS, notice, "completed", f"{notice} completed")
            follow_to_next_incident(MACS, notice.recall)
            complete_if_done(MACS, notice.recall)
