from console.forms.catalog import Form
from console.forms.fields import HAPPENED_AT, REASON, Field
from console.frame.rights import Rights
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.log.models import LogEntry


def author_or_editor(rights: Rights, entry: LogEntry) -> bool:
    is_own = entry.author_id == rights.viewer.account.id
    return rights.may(roles.LOG if is_own else roles.EDIT, entry)


Form(
    "write-entry",
    "Log entry",
    calls="log-entries",
    about=Incident,
    offered_to=roles.LOG,
    fields=[Field("text", "What happened"), HAPPENED_AT],
    button="Add to the log",
    queued=True,
)
Form(
    "strike-entry",
    "Strike this entry",
    calls="log-entries/strike",
    about=LogEntry,
    offered_to=author_or_editor,
    intro="The entry stays readable in the log, marked as struck with your reason.",
    preview="log/preview.html",
    fields=[REASON],
    button="Strike",
    is_destructive=True,
)
