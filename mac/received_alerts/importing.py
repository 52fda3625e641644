from collections.abc import Iterable, Iterator

from core.imports.kinds import Change, Importer
from core.imports.lines import Files
from core.imports.report import Remark, Report
from core.problems import Invalid
from mac.received_alerts.actions import receive
from mac.received_alerts.models import ReceivedAlert
from mac.received_alerts.reading import Reading, entries_in

ONLY_A_LINK = "This entry holds no alert. If it links to one, have the feed polled."


class AlertImporter(Importer[Reading]):
    kind = "alerts"

    def entries(
        self, files: Files, mappings: Iterable[str], report: Report
    ) -> Iterator[tuple[str, Reading]]:
        if list(mappings):
            raise Invalid("Alerts have no columns to map.", field="map")
        for name, content in files:
            try:
                entries = entries_in(content)
            except Invalid as problem:
                report.errors.append(Remark(name, None, None, problem.detail))
                continue
            for entry in entries:
                try:
                    reading = entry.read()
                except Invalid as problem:
                    report.rejected += 1
                    report.errors.append(Remark(name, entry.number, problem.field, problem.detail))
                    continue
                causes = reading.warnings if reading else [ONLY_A_LINK]
                report.warnings += [Remark(name, entry.number, None, each) for each in causes]
                if reading:
                    yield reading.values["key"], reading

    def plan(self, key: str, entries: list[Reading]) -> Change | None:
        if ReceivedAlert.objects.filter(key=key).exists():
            return None
        return Change(True, lambda: receive(self.actor, entries[0]))
