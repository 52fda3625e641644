from collections.abc import Iterator
from functools import partial

from core.imports.kinds import Change, Files, Importer
from core.imports.report import Effect, Remark
from core.problems import Invalid
from mac.information.received_alerts.actions import receive
from mac.information.received_alerts.models import ReceivedAlert
from mac.information.received_alerts.reading import ParsedAlert, entries_in

ONLY_A_LINK = "This entry contains no alert. If it links to one, add the feed for polling."


class AlertImporter(Importer):
    kind = "alerts"

    def changes(self, files: Files) -> Iterator[Change | None]:
        seen = set()
        for name, number, reading in self._readings(files):
            if (key := reading.values["key"]) in seen:
                continue
            seen.add(key)
            if ReceivedAlert.objects.filter(key=key).exists():
                yield None
            else:
                effect = Effect(name, number, "create", reading.values["identifier"])
                yield Change(effect, partial(receive, self.actor, reading))

    def _readings(self, files: Files) -> Iterator[tuple[str, int | None, ParsedAlert]]:
        report = self.report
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
                    report.reject(Remark(name, entry.number, problem.field, problem.detail))
                    continue
                causes = reading.warnings if reading else [ONLY_A_LINK]
                report.warnings += [Remark(name, entry.number, None, each) for each in causes]
                if reading:
                    yield name, entry.number, reading
