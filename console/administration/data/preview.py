"""Previews a file, then imports it. The browser sends the file each time, so it is never stored."""

from hashlib import sha256
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render

from console.frame.views import SignedInView
from core.access.actor import Actor
from core.api.errors import as_problem
from core.imports.actions import import_files
from core.imports.api import NewImport, hints_in
from core.imports.kinds import IMPORTERS
from core.imports.report import Report
from core.tables.limits import Limits

MAX_ROWS = 100
# In the mapping step, the choice that leaves a field out.
NO_COLUMN = "-"


class ImportPreview(SignedInView):
    def post(self, request: HttpRequest) -> HttpResponse:
        try:
            context = self._run(request.POST, request.FILES.get("file"))
        except Exception as error:
            if (problem := as_problem(error)) is None:
                raise
            context = {"problem": problem.detail}
        return render(request, "data/preview.html", context)

    def _run(self, form: QueryDict, upload: Any) -> dict[str, Any]:
        if upload is None:
            return {}
        kind, content = form.get("kind", ""), upload.read(Limits().size + 1)
        digest = sha256(kind.encode() + content).hexdigest()
        # Choices made for one file must not be applied to a different file that was never
        # previewed.
        seen = form if form.get("previewed") == digest else QueryDict()
        given = {n.removeprefix("set."): str(form[n]) for n in form if n.startswith("set.")}
        importer = IMPORTERS.get(kind)
        fields = importer.columns_given(Actor(self.account), given) if importer else {}
        columns = {name: seen[f"map.{name}"] for name in fields if seen.get(f"map.{name}")}
        values = {name: form[f"set.{name}"] for name in fields if form.get(f"set.{name}")}
        asked = NewImport.read(
            {
                "kind": kind,
                "file": upload,
                "map": [f"{n}={'' if c == NO_COLUMN else c}" for n, c in columns.items()],
                "set": [f"{name}={value}" for name, value in values.items()],
                **{name: seen[name] for name in ("date_order", "decimal_mark") if seen.get(name)},
            }
        )
        report = import_files(
            actor=Actor(self.account),
            kind=kind,
            files=[(upload.name, content)],
            hints=hints_in(asked),
            dry_run="store" not in seen,
            skip_errors=seen.get("store") == "skipping",
        )
        mapping = [
            {
                "name": name,
                "column": column,
                "found": report.columns.get(name),
                "chosen": columns.get(name),
                "value": values.get(name, ""),
            }
            for name, column in fields.items()
        ]
        return {"digest": digest, "asked": asked, "mapping": mapping, **_report_context(report)}


def _report_context(report: Report) -> dict[str, Any]:
    sections: dict[str, list[Any]] = {
        "Rejected": report.errors,
        "Changed": [each for each in report.changes if each.differences],
        "Warnings": report.warnings,
        "New": [each for each in report.changes if not each.differences],
    }
    return {
        "report": report,
        "headings": sorted([*report.columns.values(), *report.unused_columns], key=str.casefold),
        "lists": [(title, rows[:MAX_ROWS], len(rows)) for title, rows in sections.items() if rows],
    }
