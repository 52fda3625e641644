from celery import shared_task

from agencies.streets.loading.background import delete_unused_uploads, run_next_load
from agencies.streets.loading.storing import delete_unused_blocks


@shared_task(name="agencies.tasks.load_uploaded_streets")
def load_uploaded_streets() -> None:
    run_next_load()


@shared_task(name="agencies.tasks.delete_unused_streets")
def delete_unused_streets() -> None:
    delete_unused_uploads()
    delete_unused_blocks()
