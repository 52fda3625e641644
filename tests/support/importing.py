from django.core.files.uploadedfile import SimpleUploadedFile

from core.access.actor import COMMAND_LINE, Actor
from core.accounts.models import Account
from core.imports.actions import import_files
from core.imports.lines import Hints


def attempt(kind, content, by=None, dry_run=False, skip_errors=False, **hints):
    if not isinstance(content, bytes):
        content = content.encode() if isinstance(content, str) else content.read_bytes()
    return import_files(
        actor=Actor(Account.objects.get(id=by.account)) if by else COMMAND_LINE,
        kind=kind,
        files=[("file", content)],
        hints=Hints(**hints),
        dry_run=dry_run,
        skip_errors=skip_errors,
    )


def load(kind, content, **options):
    report = attempt(kind, content, **options)
    assert report.errors == [], report.errors
    return report


def counts(report):
    return report.created, report.updated, report.unchanged, report.rejected


def places(remarks):
    return [(each.row, each.column) for each in remarks]


def upload(client, caller, kind, content, headers=None, **more):
    form = {"kind": kind, "file": SimpleUploadedFile("list.csv", content.encode()), **more}
    headers = {"Authorization": f"Bearer {caller.token}", **(headers or {})}
    return client.post("/api/v1/imports/", form, headers=headers)
