from django.db import models

from agencies.directory.models import Agency
from agencies.inventory.models import Capability, Resource
from agencies.people.models import Person
from incidents.register.models import IncidentRecord

ON_SCENE = models.Q(released_at=None)


class CheckIn(Capability, IncidentRecord):
    """The stay of one unit, or one person, at one incident."""

    class Status(models.TextChoices):
        AVAILABLE = "available"
        RELEASED = "released"

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    resource = models.ForeignKey(Resource, models.PROTECT, null=True, blank=True, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    leader = models.CharField(max_length=200, blank=True)
    contact = models.CharField(max_length=200, blank=True, help_text="A phone or a radio channel.")
    location = models.CharField(max_length=500, blank=True, help_text="Where it checked in.")
    order_number = models.CharField(max_length=60, blank=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.AVAILABLE)
    checked_in_at = models.DateTimeField()
    released_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = "check-in"
        constraints = [
            models.UniqueConstraint(
                fields=["resource"], condition=ON_SCENE, name="resource_in_one_place"
            ),
            models.UniqueConstraint(
                fields=["person"], condition=ON_SCENE, name="person_in_one_place"
            ),
            models.CheckConstraint(
                condition=models.Q(resource=None) ^ models.Q(person=None), name="unit_or_person"
            ),
        ]
