from celery import shared_task

from incidents.ics_forms.rendering import frozen_pdf
from incidents.operations.resources.callouts.email import send_due_emails
from incidents.planning.action_plans.models import FrozenPlan


@shared_task(name="incidents.tasks.email_call_outs")
def email_call_outs() -> None:
    send_due_emails()


@shared_task(name="incidents.tasks.print_approved_plans")
def print_approved_plans() -> None:
    for frozen in FrozenPlan.objects.filter(pdf=None):
        frozen_pdf(frozen)
