from celery import shared_task

from core.deadlines.sweep import sweep
from core.journal import verification


@shared_task(name="core.tasks.sweep_deadlines")
def sweep_deadlines() -> None:
    sweep()


@shared_task(name="core.tasks.sign_checkpoint")
def sign_checkpoint() -> None:
    verification.sign_checkpoint()
