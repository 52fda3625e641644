from typing import Any

from config.celery import app
from core.management.base import ClusterCommand


class Command(ClusterCommand):
    help = "Run Celery beat, which tells the workers when to look for deadlines."

    def handle(self, **options: Any) -> None:
        # The schedule needs no file: what is due is in the database.
        app.start(["beat", "--scheduler=celery.beat:Scheduler"])
