from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from core.archives.checking import check_archive
from core.journal import signing
from core.journal.verification import verify
from core.management.base import MacsCommand
from core.store import prepare_store


class Command(MacsCommand):
    help = "Check the journal and every record against it, or check an incident's archive."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", nargs="?", type=Path, help="an archive")
        parser.add_argument("--key", help="the public key that must have signed the archive")

    def handle(self, *, file: Path | None, key: str | None, **options: Any) -> None:
        if file:
            self._verify_archive(file, key)
        elif key:
            raise CommandError("--key requires an archive FILE.", returncode=2)
        else:
            self._verify_journal()

    def _verify_journal(self) -> None:
        prepare_store()
        verdict = verify()
        for warning in verdict.warnings:
            self.stdout.write(f"Warning: {warning}")
        _require_no_faults("The journal", verdict.faults)
        self.stdout.write(
            f"The journal is intact: {verdict.events:,} events, {verdict.signed_events:,} signed.\n"
            "The records match it.\n"
            f"This installation's public key is {signing.public_key()}"
        )

    def _verify_archive(self, file: Path, key: str | None) -> None:
        found = check_archive(file)
        manifest, signer = found.manifest, found.manifest["public_key"]
        if key is not None and key.strip().lower() != signer:
            found.faults.append(f"it was signed with another key, {signer}")
        _require_no_faults("The archive", found.faults)
        withheld = (
            f" ({found.withheld:,} withheld from the user who exported it)"
            if found.withheld
            else ""
        )
        self.stdout.write(
            f"The archive is intact: {found.events:,} events{withheld}, "
            f"{len(manifest['files']):,} files.\n"
            f"Title: {manifest['title']!r}. "
            f"Created {manifest['made_at']} by {manifest['made_by']!r}."
        )
        if signer == signing.public_key():
            self.stdout.write("It was signed by this installation.")
        elif key is None:
            self.stdout.write(
                f"It was signed with the key {signer}\nAnyone can sign a forgery with their own "
                "key. Run `macs verify` on the installation that made the archive, and pass the "
                "key that it prints as --key."
            )


def _require_no_faults(subject: str, faults: list[str]) -> None:
    if faults:
        raise CommandError(f"{subject} is not intact:\n  " + "\n  ".join(faults))
