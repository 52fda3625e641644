from typing import Any

from django.core.management import CommandError

from core.journal.verification import verify
from core.management.base import StoreCommand


class Command(StoreCommand):
    help = "Check that no event of the journal has been edited or removed."

    def handle(self, **options: Any) -> None:
        verdict = verify()
        if verdict.faults:
            raise CommandError("The journal is not intact:\n  " + "\n  ".join(verdict.faults))
        self.stdout.write(
            f"The journal is intact: {verdict.events:,} events, {verdict.signed_until:,} signed."
        )
