from django.db import models

from agencies.directory.models import Agency
from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.base.roles import VIEW_COSTS


class ApplicantDesignation(IncidentRecord):
    """Who applies for Public Assistance for one agency's costs at an incident.

    Without one, an agency with jurisdiction applies for itself, and any other agency is mutual aid
    to the lead agency.
    """

    subject_kind = "applicant_designation"
    when_merged = WhenMerged.HAS_STEP
    read_right = VIEW_COSTS

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    applicant = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    is_department = models.BooleanField(
        default=False,
        help_text="It is part of the applicant's own government, so its work is not mutual aid.",
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident", "agency"], name="one_applicant_each")
        ]

    def __str__(self) -> str:
        return f"{self.applicant} applies for the costs of {self.agency}"
