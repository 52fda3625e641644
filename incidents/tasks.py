from celery import shared_task

from incidents.callouts.email import send_due_emails
from incidents.forms.rendering import frozen_pdf
from incidents.plans.models import FrozenPlan


@shared_task
def email_call_outs() -> None:
    send_due_emails()


@shared_task
def print_approved_plans() -> None:
    for frozen in FrozenPlan.objects.filter(pdf=None):
        frozen_pdf(frozen)
