from celery import shared_task

from core.deadlines.sweep import sweep
from core.journal import verification


@shared_task
def sweep_deadlines() -> None:
    sweep()


@shared_task
def sign_checkpoint() -> None:
    verification.sign_checkpoint()
