from collections.abc import Iterator

from core.journal.comparison import BATCH_SIZE, proof
from mac.eoc.reports.models import EocReport


@proof
def eoc_reports_match_their_digests() -> Iterator[str]:
    for report in EocReport.objects.select_related("stored").iterator(BATCH_SIZE):
        stored = getattr(report, "stored", None)
        if stored is None or stored.digest != report.digest:
            yield f"the content of {report.ref} is not what was saved"
