from celery import shared_task

from mac.eoc.reports.actions.sending import send_due_reports
from mac.information.mailing.sending import send_due_mail
from mac.information.received_alerts.polling import poll_due_feeds
from mac.information.webhooks.sending import call_due_webhooks


@shared_task(name="mac.tasks.mail_releases")
def mail_releases() -> None:
    send_due_mail()


@shared_task(name="mac.tasks.mail_eoc_reports")
def mail_eoc_reports() -> None:
    send_due_reports()


@shared_task(name="mac.tasks.call_webhooks")
def call_webhooks() -> None:
    call_due_webhooks()


@shared_task(name="mac.tasks.poll_alert_feeds")
def poll_alert_feeds() -> None:
    poll_due_feeds()
