"""The distribution lists, and the emails that go to them through the outbox."""

from collections.abc import Iterable
from typing import Any

from django.core.mail import EmailMessage
from django.utils import timezone

from core.access.actor import MACS, Actor
from core.access.roles import MANAGE
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.outbox.email import delivery_figures, send_email
from core.outbox.models import Delivery
from core.outbox.sending import NotDelivered, attempt, try_again, waiting
from core.printing import PrintingError
from core.problems import Conflict
from core.wording import outline
from mac.eoc.reports.document.composing import Composed, compose_report
from mac.eoc.reports.document.printing import file_name, report_pdf
from mac.eoc.reports.facts.withholding import Names, restricted_around
from mac.eoc.reports.models import DRAFT_REPORTS, EocReport, EocReportList
from mac.eoc.staffing.models import Eoc

REPORT, RETRACTION = "eoc_report", "eoc_retraction"
# The counts are updated after each batch, so staff can follow the progress of a long list.
BATCH = 25


@action
def create_report_list(*, actor: Actor, eoc: Eoc, **details: Any) -> EocReportList:
    """Create a list of addresses that is emailed each situation report."""
    actor.authorize(MANAGE, eoc)
    made = EocReportList(eoc=eoc, **details)
    return writing.start(actor, made, f"Situation reports go to {made}")


@action
def update_report_list(
    *, actor: Actor, eoc_report_list: EocReportList, **changes: Any
) -> EocReportList:
    """Change a list. Its `addresses` are replaced by those that you send."""
    actor.authorize(MANAGE, eoc_report_list)
    return writing.amend(actor, eoc_report_list, changes)


@action
def end_report_list(*, actor: Actor, eoc_report_list: EocReportList) -> EocReportList:
    """Stop sending reports to a list."""
    actor.authorize(MANAGE, eoc_report_list)
    return writing.end(
        actor, eoc_report_list, f"Situation reports no longer go to {eoc_report_list}"
    )


@action
def send_report(*, actor: Actor, eoc_report: EocReport) -> EocReport:
    """Send an issued report to each address on the lists that has not received it."""
    actor.authorize(DRAFT_REPORTS, eoc_report)
    if eoc_report.status != EocReport.Status.RETRACTED:
        require_issued(eoc_report)
        queue_report(eoc_report)
    try_again(Delivery.objects.filter(sender_id=eoc_report.id))
    return writing.amend(actor, eoc_report, delivery_figures(eoc_report.id))


def require_issued(report: EocReport) -> None:
    if report.status != EocReport.Status.ISSUED:
        state = "has not been approved" if report.is_draft else "has been retracted"
        raise Conflict(f"{report} {state}.", code="out_of_order")


def recipients_of(report: EocReport) -> list[str]:
    lists = EocReportList.current_in(report.eoc).order_by("created_at")
    lists = lists.filter(takes_exercises=True) if report.is_exercise else lists
    return list({each.casefold(): each for one in lists for each in one.addresses}.values())


def queue_report(report: EocReport) -> int:
    queued = Delivery.objects.filter(sender_id=report.id).exclude(status=Delivery.Status.WITHDRAWN)
    known = {each.casefold() for each in queued.values_list("address", flat=True)}
    return _queue(report, REPORT, (e for e in recipients_of(report) if e.casefold() not in known))


def queue_retraction(report: EocReport) -> int:
    """Tell each address that may have the report, even if it has left the lists."""
    tried = Delivery.objects.filter(sender_id=report.id, tried_at__isnull=False)
    reached = tried.filter(error="").order_by("position")
    return _queue(report, RETRACTION, reached.values_list("address", flat=True))


def send_due_reports() -> None:
    # Skip mail that becomes due during this run, or a dead mail server would make it loop forever.
    due = (waiting(REPORT) | waiting(RETRACTION)).filter(due_at__lte=timezone.now())
    mailer = Mailer()
    while batch := list(due.order_by("due_at", "position")[:BATCH]):
        tried = {each.sender_id for each in batch if attempt(each, mailer.send)}
        for report in EocReport.objects.filter(id__in=tried):
            _recount(report)


class Mailer:
    """Reads the report again for each address, in case of a restriction, but prints it once."""

    def __init__(self) -> None:
        self.printed: tuple[Composed, bytes] | None = None

    def send(self, delivery: Delivery) -> None:
        report = EocReport.with_id(delivery.sender_id)
        if delivery.channel == RETRACTION:
            return send_email(delivery, lambda: _retraction(report))
        if report.status != EocReport.Status.ISSUED:
            raise NotDelivered("The report was retracted.", Delivery.Status.WITHDRAWN)
        if delivery.address.casefold() not in map(str.casefold, recipients_of(report)):
            raise NotDelivered("The address was no longer on a list.", Delivery.Status.WITHDRAWN)
        return send_email(delivery, lambda: self._message(report))

    def _message(self, report: EocReport) -> EmailMessage:
        try:
            composed = compose_report(report)
            if not (self.printed and self.printed[0] == composed):
                self.printed = composed, report_pdf(composed)
        except (Conflict, PrintingError) as error:
            raise NotDelivered(f"The report could not be printed: {error}") from error
        document = composed.document
        lists = {
            "Key figures": [f"{each.label}: {each.value}" for each in document.figures],
            f"Since {document.compared_with}": document.changes,
        }
        particulars = "\n".join(f"{each.title}: {each.text}" for each in document.particulars)
        paragraphs = [particulars, document.summary, outline(lists), "The report is attached."]
        message = _labeled(report, f"{document.eoc}: {document.title}", paragraphs)
        message.attach(file_name(document), self.printed[1], "application/pdf")
        return message


def _retraction(report: EocReport) -> EmailMessage:
    reason = Names(restricted_around(report.eoc, report.as_of)).removed_from(report.comment)
    title = f"{report.eoc}: Situation report {report.number}"
    return _labeled(report, f"RETRACTED: {title}", ["Do not rely on this report.", reason])


def _labeled(report: EocReport, subject: str, paragraphs: list[str]) -> EmailMessage:
    if report.is_exercise:
        subject = f"EXERCISE: {subject}"
        paragraphs = ["EXERCISE. This is not a real emergency.", *paragraphs]
    return EmailMessage(subject, "\n\n".join(filter(None, paragraphs)))


def _queue(report: EocReport, channel: str, addresses: Iterable[str]) -> int:
    first = Delivery.objects.filter(sender_id=report.id).count()
    deliveries = [
        Delivery(channel=channel, sender_id=report.id, position=position, address=address)
        for position, address in enumerate(addresses, start=first)
    ]
    return len(Delivery.objects.bulk_create(deliveries))


@action
def _recount(report: EocReport) -> None:
    lock(report)
    writing.amend(MACS, report, delivery_figures(report.id))
