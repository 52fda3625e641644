from typing import Any, ClassVar, Self

from django.db import models

from agencies.directory.models import Agency
from core.accounts.models import Account
from core.records import CURRENT, Record, Scope, Tenure, TenureQuerySet


class Person(Record):
    """Someone on an agency's roster, who may or may not have an account."""

    class Grade(models.TextChoices):
        MEMBER = "member", "Below officer rank"
        OFFICER = "officer", "Company officer"
        CHIEF = "chief", "Chief officer"

    subject_kind = "person"
    scope_column = "agency_id"
    can_reference_by_id = True

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="people")
    name = models.CharField(max_length=200)
    rank = models.CharField(max_length=100, blank=True, help_text="A rank or a job title.")
    grade = models.CharField(
        max_length=20,
        choices=Grade,
        blank=True,
        help_text="The general level of the person's rank, which rules can compare.",
    )
    phone = models.CharField(max_length=60, blank=True)
    email = models.EmailField(blank=True)
    is_active = models.BooleanField(
        default=True, help_text="False after the person has left the agency."
    )
    external_id = models.CharField(
        max_length=60, blank=True, help_text="Their badge or employee number."
    )

    class Meta:
        verbose_name_plural = "people"

    def __str__(self) -> str:
        return self.name


OFFICERS = (Person.Grade.OFFICER, Person.Grade.CHIEF)


class MembershipQuerySet(TenureQuerySet["Membership"]):
    def current(self) -> Self:
        """Return the memberships that are in effect. An offer is not one of them."""
        return super().current().filter(is_pending=False)

    def pending(self) -> Self:
        return self.filter(CURRENT, is_pending=True)


class Membership(Tenure):
    """An account's role in an agency, or the offer of one."""

    class Role(models.TextChoices):
        MEMBER = "member"
        DISPATCHER = "dispatcher"
        EXECUTIVE = "executive"
        ADMINISTRATOR = "administrator"

    subject_kind = "membership"
    scope_column = "agency_id"

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="memberships")
    account = models.ForeignKey(Account, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role, default=Role.MEMBER)
    is_pending = models.BooleanField(
        default=False,
        help_text="True for an offer, which has no effect until the account's owner accepts it.",
    )
    offered_by = models.ForeignKey(Account, models.PROTECT, null=True, blank=True, related_name="+")

    objects: ClassVar[Any] = MembershipQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["agency", "account"], condition=CURRENT, name="membership_once"
            )
        ]

    def __str__(self) -> str:
        return f"Membership of {self.account}"

    @classmethod
    def current_in(cls, scope: Scope) -> models.QuerySet[Self]:
        return super().current_in(scope).filter(is_pending=False)


class Posting(Tenure):
    """A person's time in a position, with the name and agency that they had at the time."""

    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    # Whether it ended because its holder left, and not by anyone's decision. Only the warnings of
    # vacancies use this, and it is not recorded in the journal.
    is_vacated = models.BooleanField(default=False)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    @classmethod
    def of(cls, person: Person, **details: Any) -> Self:
        details.setdefault("agency_id", person.agency_id)
        return cls(person=person, name=person.name, **details)
