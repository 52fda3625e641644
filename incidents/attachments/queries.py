from django.db.models import QuerySet

from incidents.attachments.models import Attachment
from incidents.register.models import Incident


def attachments_of(incident: Incident) -> QuerySet[Attachment]:
    return Attachment.objects.filter(incident=incident, struck_at=None).order_by("created_at")


def usable_attachments(incident: Incident) -> QuerySet[Attachment]:
    """Return the printable attachments, which a plan or a release can use."""
    return attachments_of(incident).filter(pages__gt=0)
