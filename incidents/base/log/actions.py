from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from incidents.base import roles
from incidents.base.incident.actions import authorize_report
from incidents.base.incident.models import Incident
from incidents.base.log.models import LogEntry
from incidents.base.merging import Merge, Stage, merge_step


@action
def write_entry(*, actor: Actor, incident: Incident, text: str, **details: Any) -> LogEntry:
    """Add a log entry. Provide `occurred_at` for radio traffic that is logged late."""
    incident = authorize_report(actor, roles.LOG, incident)
    entry = LogEntry(
        incident=incident,
        text=text,
        author=actor.account,
        author_name=actor.responsible_name,
        occurred_at=actor.now(),
        **details,
    )
    return writing.save(actor, entry, "created", text)


@action
def strike_entry(*, actor: Actor, log_entry: LogEntry, reason: str) -> LogEntry:
    """Strike a log entry. You can strike your own, or anyone's if you can edit the incident."""
    actor.authorize(roles.LOG if log_entry.author == actor.account else roles.EDIT, log_entry)
    if log_entry.struck_at:
        return log_entry
    log_entry.struck_at = actor.now(not_before=log_entry.occurred_at)
    log_entry.strike_reason = reason
    return writing.save(actor, log_entry, "struck", f"Struck ({reason}): {log_entry}")


@merge_step(Stage.LAST)
def carry_log(merge: Merge) -> None:
    for entry in merge.records(LogEntry):
        merge.move(entry, f"{entry.text} ({entry.author_name}, in {merge.duplicate})")
