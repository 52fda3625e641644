"""Carries a person's new name to the records that name them as author or approver."""

from django.db.models import Exists, OuterRef, Q

from agencies.people.models import Person
from core.access.actor import MACS
from core.accounts.models import Account
from core.corrections.renaming import Renaming, on_rename
from core.journal import writing
from core.journal.models import Event
from core.records import Record


def copies_signer_name(model: type[Record], *fields: str) -> None:
    """Declare that these fields hold the name of someone who wrote to the record."""

    @on_rename(Person)
    def follow(renaming: Renaming[Person]) -> None:
        accounts = Account.objects.filter(person=renaming.record).values("id")
        by_them = Q(on_behalf_of_id=renaming.record.id) | Q(actor_id__in=accounts)
        written = Exists(Event.objects.filter(by_them, subject_id=OuterRef("pk")))
        for field in fields:
            signed = model._default_manager.filter(written, **{field: renaming.old})
            for record in renaming.among(signed):
                writing.amend(MACS, record, {field: renaming.new})
