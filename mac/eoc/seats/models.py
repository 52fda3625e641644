from django.db import models

from agencies.people.models import Posting
from core.records import CURRENT, Tenure
from mac.eoc.staffing.models import Eoc, EocRecord

MAX_DUTIES = 50
MAX_DUTY_LENGTH = 500


class EocSeat(EocRecord, Tenure):
    """A job in an EOC that one person does at a time. It gives its holder no rights."""

    subject_kind = "eoc_seat"

    eoc = models.ForeignKey(Eoc, models.PROTECT, related_name="seats")
    name = models.CharField(max_length=200)
    section = models.CharField(
        max_length=200, blank=True, help_text="The heading that it is listed under."
    )
    code = models.CharField(
        max_length=40, blank=True, help_text="Its code in a template. Blank if added by hand."
    )
    checklist = models.JSONField(default=list, blank=True)
    position = models.PositiveIntegerField(help_text="Seats are listed in this order.")

    class Meta:
        verbose_name = "seat"

    def __str__(self) -> str:
        return self.name


class SeatSignIn(EocRecord, Posting):
    """One person's time in a seat, with the part of its checklist that they have done."""

    subject_kind = "seat_sign_in"

    seat = models.ForeignKey(EocSeat, models.PROTECT, related_name="sign_ins")
    # The duties are kept as text, so that editing the checklist never moves a tick to another line.
    duties_done = models.JSONField(default=list, blank=True)

    class Meta:
        verbose_name = "sign-in"
        constraints = [
            models.UniqueConstraint(fields=["seat"], condition=CURRENT, name="one_holder_per_seat")
        ]
