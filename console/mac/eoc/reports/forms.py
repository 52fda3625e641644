from typing import Any

from console.forms.catalog import Form
from console.forms.fields import NAME, Field
from core.access.policy import Viewer
from core.access.roles import MANAGE
from mac.eoc.reports.actions.sending import recipients_of
from mac.eoc.reports.document.composing import compose_report, outdated_parts
from mac.eoc.reports.models import APPROVE_REPORTS, DRAFT_REPORTS, EocReport, EocReportList
from mac.eoc.staffing.models import Eoc

LIST = [
    NAME,
    Field("addresses", "Email addresses", "One on each line, or pasted from an email's To line."),
    Field("takes_exercises", "Also send the reports of exercises"),
]


def for_review(viewer: Viewer, report: EocReport) -> dict[str, Any]:
    return {
        "document": compose_report(report).document,
        "outdated": outdated_parts(report) if report.is_draft else [],
        "recipients": recipients_of(report),
    }


Form(
    "draft-eoc-report",
    "Draft the situation report from the record",
    calls="eoc-reports",
    about=Eoc,
    offered_to=DRAFT_REPORTS,
    button="Draft a report",
    then="/eocs/{eoc}/reports/?report={id}",
)
Form(
    "write-eoc-narrative",
    "Narrative of the situation report",
    calls="eoc-reports/edit",
    about=EocReport,
    offered_to=DRAFT_REPORTS,
    intro="The figures are already in the report. Write only what they do not say.",
    fields=[
        Field("summary", help="A few plain sentences. Elected officials read this first."),
        Field("actions", "Actions taken"),
        Field("outlook", help="What you expect in the next period, and what you will need."),
    ],
    button="Save",
)
Form(
    "refresh-eoc-report",
    "Read the figures from the record again. The narrative is kept.",
    calls="eoc-reports/refresh",
    about=EocReport,
    offered_to=DRAFT_REPORTS,
    button="Refresh the figures",
)
Form(
    "submit-eoc-report",
    "Ask the EOC manager to approve the report",
    calls="eoc-reports/submit",
    about=EocReport,
    offered_to=DRAFT_REPORTS,
    button="Submit for approval",
)
Form(
    "approve-eoc-report",
    "Approve and issue the situation report",
    calls="eoc-reports/approve",
    about=EocReport,
    offered_to=APPROVE_REPORTS,
    preview="eoc_reports/review.html",
    initial=for_review,
    fixed=lambda report: {"version": report.version},
    button="Approve and issue",
)
Form(
    "return-eoc-report",
    "Return the report to the staff",
    calls="eoc-reports/request-changes",
    about=EocReport,
    offered_to=APPROVE_REPORTS,
    fields=[Field("reason", "What must change", control="textarea")],
    button="Return for changes",
)
Form(
    "retract-eoc-report",
    "Retract {record}",
    calls="eoc-reports/retract",
    about=EocReport,
    offered_to=APPROVE_REPORTS,
    intro="Everyone who was sent the report is emailed your reason. Then issue a new one.",
    fields=[Field("reason", control="textarea")],
    button="Retract",
    is_destructive=True,
)
Form(
    "send-eoc-report",
    "Send the report to each listed address that has not received it",
    calls="eoc-reports/send",
    about=EocReport,
    offered_to=DRAFT_REPORTS,
    button="Send to the rest",
)
Form(
    "add-eoc-report-list",
    "Who gets the situation reports of {record}",
    calls="eoc-report-lists",
    about=Eoc,
    offered_to=MANAGE,
    fields=LIST,
    button="Add a list",
)
Form(
    "edit-eoc-report-list",
    "Edit {record}",
    calls="eoc-report-lists/edit",
    about=EocReportList,
    offered_to=MANAGE,
    fields=LIST,
    button="Save",
)
Form(
    "end-eoc-report-list",
    "Stop sending to {record}",
    calls="eoc-report-lists/end",
    about=EocReportList,
    offered_to=MANAGE,
    intro="Its addresses will get no more situation reports.",
    button="Stop sending",
    is_destructive=True,
)
