"""What can be amended in the incident's log, attachments and perimeters."""


def is_author(may: May, account: Account, entry: LogEntry) -> bool:
    return entry.author_id == account.id and may(roles.LOG, entry)


Amendable(LogEntry, by=[roles.EDIT], also_by=is_author, fields=["text"], times=["occurred_at"])
Amendable(Attachment, by=[roles.EDIT], fields=["title"])
Amendable(Perimeter, by=[roles.EDIT, roles.CORRECT], times=["observed_at"])

not_amendable(
    EmergencyAccess, NamedAccount, because="It gives access. End it, and add the right one."
)


@on_rename(Person)
def rename_log_author(renaming: Renaming[Person]) -> None:
    entries = LogEntry.objects.filter(author__person=renaming.record, author_name=renaming.old)
    for entry in renaming.among(entries):
        writing.amend(MACS, entry, {"author_name": renaming.new})
