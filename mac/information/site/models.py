from django.core.validators import RegexValidator
from django.db import models

from core.records import VIEW_DIRECTORY, Record
from incidents.base.attachments.models import StoredFile


class PublicSite(Record):
    """How the public site names itself. An installation has at most one."""

    subject_kind = "public_site"
    read_right = VIEW_DIRECTORY

    name = models.CharField(
        max_length=100, blank=True, help_text="If blank, the county's or the EOC's name is used."
    )
    phone = models.CharField(
        max_length=60,
        blank=True,
        validators=[RegexValidator(r"(\d\W*){3}", "Enter a number, such as 530-555-0142 or 211.")],
        help_text="The number that residents call with questions.",
    )
    seal = models.ForeignKey(
        StoredFile,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The picture's SHA-256 hash.",
    )

    def __str__(self) -> str:
        return "Public site"

    @classmethod
    def current(cls) -> "PublicSite":
        """Return the saved settings, or blank ones if nothing has been set."""
        return cls.objects.first() or cls()
