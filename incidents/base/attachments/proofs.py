from collections.abc import Iterator
from hashlib import sha256

from core.journal.comparison import proof
from incidents.base.attachments.models import Attachment, StoredFile


@proof
def files_match_their_digests() -> Iterator[str]:
    for digest, content in StoredFile.objects.values_list("sha256", "content").iterator(1):
        # SQLite keeps text that SQL puts in a binary column as text.
        if isinstance(content, str) or sha256(content).hexdigest() != digest:
            users = ", ".join(str(each.ref) for each in Attachment.objects.filter(file=digest))
            yield f"the file {digest}{f' of {users}' if users else ''} was altered"
    for each in Attachment.objects.exclude(file__in=StoredFile.objects.values("pk")).iterator():
        yield f"the file of {each.ref} was deleted"
