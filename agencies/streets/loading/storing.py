"""Loading an extract: read it, store its blocks unseen, then put them into use with one event."""

from collections.abc import Iterable, Iterator
from datetime import timedelta
from functools import partial
from hashlib import file_digest, sha256
from pathlib import Path
from typing import NamedTuple
from uuid import UUID

from django.conf import settings
from django.utils import timezone

from agencies.streets.actions import add_street_area
from agencies.streets.extracts.blocks import Block, Contents
from agencies.streets.extracts.formats import check_file
from agencies.streets.features import Road, boxes_overlap, enclosing, unpack
from agencies.streets.loading.served import MARGIN_MILES, Territory, served_territory
from agencies.streets.models import StreetArea, StreetBlock
from agencies.streets.queries import features_of, loaded_areas
from core.access.actor import Actor
from core.imports.loaders import Progress
from core.journal.work import unit_of_work
from core.journal.write_lock import yield_to_writers
from core.problems import Invalid, TooLarge

# Each transaction writes or deletes about this much, so that no other write waits long.
BATCH_BYTES, BATCH_BLOCKS = 2**20, 50
# Blocks with no area belong to a load in progress, unless they are this old.
ABANDONED_AFTER = timedelta(hours=1)
# A file that has this share of an earlier file's roads, over the same ground, is a newer edition.
SAME_ROADS = 0.9
EDGE_DEGREES = 0.01


class Outcome(NamedTuple):
    area: StreetArea
    is_new: bool


def check_size(size: int) -> None:
    if size > settings.MAX_EXTRACT_BYTES:
        raise TooLarge(
            f"The file is over the limit of {settings.MAX_EXTRACT_BYTES:,} bytes.",
            field="file",
            next_step="Use an extract of a smaller area, or raise MACS_MAX_EXTRACT_BYTES.",
        )


def load_streets(
    *,
    actor: Actor,
    path: Path,
    name: str = "",
    whole: bool = False,
    dry_run: bool = False,
    subprocess_folder: Path | None = None,
    on_progress: Progress = lambda step, percent: None,
) -> Outcome:
    """Add an extract's streets, cut to the jurisdictions served unless `whole` is set.

    A server gives a `subprocess_folder`, so that the file is read in another process.
    """
    check_size(path.stat().st_size)
    check_file(path)
    with path.open("rb") as file:
        digest = file_digest(file, "sha256").hexdigest()
    territory = None if whole else served_territory()
    area = StreetArea(name=(name or path.name)[-200:], sha256=digest)
    area.outline_digest = territory.digest if territory else ""
    for each in loaded_areas():
        if each.sha256 == digest and each.outline_digest in ("", area.outline_digest):
            return Outcome(each, is_new=False)

    contents = _read(path, territory, subprocess_folder, on_progress)
    _describe(area, contents, territory)
    if dry_run:
        return Outcome(area, is_new=True)
    try:
        _store(area.id, contents.blocks, on_progress)
        added = add_street_area(actor=actor, area=area, replaces=list(_superseded(area, contents)))
    finally:
        if not StreetArea.objects.filter(id=area.id).exists():
            _delete_blocks(area.id)
    return Outcome(added, is_new=added is area)


def _read(
    path: Path, territory: Territory | None, folder: Path | None, on_progress: Progress
) -> Contents:
    from agencies.streets.extracts.process import read_in_subprocess
    from agencies.streets.extracts.reading import read_extract

    read = partial(read_in_subprocess, folder=folder) if folder else read_extract
    outline = territory.outline if territory else None
    try:
        return read(path, outline, lambda done: on_progress("Reading", int(done * 90)))
    except Invalid as problem:
        if problem.code == "outside_jurisdictions" and territory:
            raise _outside_error(territory) from problem
        raise


def _outside_error(territory: Territory) -> Invalid:
    names = [each.jurisdiction.name for each in territory.boundaries]
    listed = ", ".join(names[:3]) + (f" or {len(names) - 3:,} more" if names[3:] else "")
    return Invalid(
        f"The file has no roads within {MARGIN_MILES} miles of the jurisdictions that this "
        f"installation serves: {listed}.",
        code="outside_jurisdictions",
        field="file",
        next_step="Check that it is the right file. To use it anyway, load the whole file.",
    )


def _describe(area: StreetArea, contents: Contents, territory: Territory | None) -> None:
    box = enclosing([each.box for each in contents.blocks if each.layer == "roads"])
    area.west, area.south, area.east, area.north = box
    counts = contents.counts
    area.roads, area.addresses, area.places = counts["roads"], counts["addresses"], counts["places"]
    area.content_digest = digest_blocks(contents.blocks)
    boundaries = territory.boundaries if territory else []
    near = [each for each in boundaries if boxes_overlap(box, each.box)] or boundaries
    area.cut_to = [each.jurisdiction.name for each in near]


def digest_blocks(blocks: Iterable[Block]) -> str:
    digest = sha256()
    for layer, min_zoom, box, data in blocks:
        digest.update(f"{layer} {min_zoom} {[side + 0.0 for side in box]} {len(data)}".encode())
        digest.update(data)
    return digest.hexdigest()


def _store(area_id: UUID, blocks: list[Block], on_progress: Progress) -> None:
    batch: list[StreetBlock] = []
    for count, (layer, min_zoom, box, data) in enumerate(blocks, start=1):
        block = StreetBlock(area_id=area_id, layer=layer, min_zoom=min_zoom, data=data)
        block.west, block.south, block.east, block.north = box
        batch.append(block)
        is_full = len(batch) == BATCH_BLOCKS or sum(len(each.data) for each in batch) > BATCH_BYTES
        if is_full or count == len(blocks):
            with unit_of_work():
                StreetBlock.objects.bulk_create(batch)
            batch = []
            on_progress("Storing", 90 + 9 * count // len(blocks))
            yield_to_writers()


def _superseded(area: StreetArea, contents: Contents) -> Iterator[StreetArea]:
    """Yield the areas that this one is a newer edition of, so that demolished roads go away."""
    covered = [
        each
        for each in loaded_areas()
        if min(each.west - area.west, each.south - area.south) > -EDGE_DEGREES
        and min(area.east - each.east, area.north - each.north) > -EDGE_DEGREES
    ]
    blocks = [each for each in contents.blocks if covered and each.layer == "roads"]
    ids = {Road(*row).osm_id for each in blocks for row in unpack(each.data)}
    for each in covered:
        kept = sum(road.osm_id in ids for road in features_of(each.id, Road))
        if kept >= SAME_ROADS * each.roads:
            yield each


def delete_unused_blocks() -> None:
    """Free the space of removed areas, and of loads whose process was killed."""
    unused = StreetBlock.objects.exclude(area_id__in=StreetArea.objects.current().values("id"))
    removed = unused.filter(area_id__in=StreetArea.objects.values("id"))
    abandoned = unused.filter(stored_at__lt=timezone.now() - ABANDONED_AFTER)
    for area_id in set((removed | abandoned).values_list("area_id", flat=True)):
        _delete_blocks(area_id)


def _delete_blocks(area_id: UUID) -> None:
    blocks = StreetBlock.objects.filter(area_id=area_id)
    while ids := list(blocks.values_list("id", flat=True)[:BATCH_BLOCKS]):
        with unit_of_work():
            blocks.filter(id__in=ids).delete()
        yield_to_writers()
