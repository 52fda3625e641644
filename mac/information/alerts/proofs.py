"""Proves that a CAP message is the one that MACS published."""

from collections.abc import Iterable, Iterator

import orjson

from core.journal.chain import intact_events
from core.journal.comparison import BATCH_SIZE, proof
from core.journal.models import Event
from mac.information.alerts.models import AlertMessage, MessageType
from mac.information.releases.models import Release
from mac.information.releases.published import edited_fields, published_states, report_edit

# A merge changes these.
_MOVING_FIELDS = {"incident", "revision", "updated_at"}


@proof
def cap_documents_match_their_digests() -> Iterator[str]:
    for message in AlertMessage.objects.only("document", "digest").iterator(BATCH_SIZE):
        if not message.has_intact_document:
            yield f"the CAP document of {message.ref} is not what was published"


def intact_messages(messages: Iterable[AlertMessage]) -> list[AlertMessage]:
    """Leave out any current message that was edited, or whose release was taken back."""
    messages = list(messages)
    events = Event.objects.filter(
        subject_id__in=[each.id for each in messages], type="alert_message.published"
    )
    journaled = {each.subject_id: orjson.loads(each.data) for each in intact_events(events)}
    releases = published_states([each.release_id for each in messages])

    def is_intact(message: AlertMessage) -> bool:
        if message.id not in journaled or not message.has_intact_document:
            return False
        state = {n: v for n, v in journaled[message.id].items() if n not in _MOVING_FIELDS}
        status = releases.get(message.release_id, {}).get("status")
        is_current = (
            status == Release.Status.PUBLISHED or message.message_type == MessageType.CANCEL
        )
        return is_current and not edited_fields(message, state)

    intact = list(filter(is_intact, messages))
    for each in set(messages).difference(intact):
        report_edit(each)
    return intact
