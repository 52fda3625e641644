from django.db import models
from django.db.models import QuerySet

from incidents.base.attachments.media import EXTENSIONS
from incidents.base.incident.models import Incident, IncidentRecord, WhenMerged


class StoredFile(models.Model):
    """A file's content. It is in the database so that every process and backup has it."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.sha256


class Attachment(IncidentRecord):
    """A map, photo or document attached to an incident. Its file never changes."""

    subject_kind = "attachment"
    when_merged = WhenMerged.MOVES

    title = models.CharField(max_length=200)
    file = models.ForeignKey(
        StoredFile, models.PROTECT, related_name="+", help_text="The file's SHA-256 hash."
    )
    media_type = models.CharField(max_length=100)
    size = models.PositiveIntegerField(help_text="The size in bytes.")
    pages = models.PositiveSmallIntegerField(help_text="0 for a file that MACS cannot print.")
    struck_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.title

    @property
    def extension(self) -> str:
        return EXTENSIONS[self.media_type]

    @property
    def file_name(self) -> str:
        return f"{self.title.removesuffix(f'.{self.extension}')}.{self.extension}"


def attachments_of(incident: Incident) -> QuerySet[Attachment]:
    return Attachment.objects.filter(incident=incident, struck_at=None).order_by("created_at")


def usable_attachments(incident: Incident) -> QuerySet[Attachment]:
    """Return the printable attachments, which a plan or a release can use."""
    return attachments_of(incident).filter(pages__gt=0)
