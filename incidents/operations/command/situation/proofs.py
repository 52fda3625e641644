from collections.abc import Iterator

from core.journal.comparison import BATCH_SIZE, proof
from core.records import Ref
from incidents.operations.command.situation.models import FrozenReport, SituationReport


@proof
def approved_reports_match_their_digests() -> Iterator[str]:
    reports = SituationReport.objects.exclude(digest="")
    for frozen in (
        FrozenReport.objects.filter(report__in=reports)
        .select_related("report")
        .iterator(BATCH_SIZE)
    ):
        if frozen.digest != frozen.report.digest:
            yield f"the ICS 209 of {frozen.report.ref} is not what was approved"
    for pk in reports.exclude(id__in=FrozenReport.objects.values("report")).values_list(
        "id", flat=True
    ):
        yield f"the ICS 209 of {Ref(SituationReport.subject_kind, pk)} was deleted"
