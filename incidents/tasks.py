from celery import shared_task

from incidents.callouts.email import send_due_emails


@shared_task
def email_call_outs() -> None:
    send_due_emails()
