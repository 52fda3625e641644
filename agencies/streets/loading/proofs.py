from collections.abc import Iterator

from agencies.streets.extracts.blocks import Block
from agencies.streets.loading.storing import digest_blocks
from agencies.streets.models import StreetArea, StreetBlock
from core.journal.comparison import UNREADABLE, proof


@proof
def streets_match_their_digests() -> Iterator[str]:
    for area in StreetArea.objects.current():
        stored = StreetBlock.objects.filter(area_id=area.id).order_by("id").iterator(20)
        try:
            blocks = (Block(it.layer, it.min_zoom, it.box, bytes(it.data)) for it in stored)
            digest = digest_blocks(blocks)
        except UNREADABLE:
            digest = ""
        if digest != area.content_digest:
            yield f"the streets of {area.ref} were altered: remove them, and load {area.name} again"
