from typing import Any

from config.celery import app
from core.management.base import ClusterCommand


class Command(ClusterCommand):
    help = "Run Celery beat, which tells the workers when to check for due deadlines."

    def handle(self, **options: Any) -> None:
        # No schedule file is needed, because the database records what is due.
        app.start(["beat", "--scheduler=celery.beat:Scheduler"])
