from typing import Any

from config.celery import app
from core.management.base import ClusterCommand


class Command(ClusterCommand):
    help = "Run a Celery worker, which processes deadlines. You can run any number of workers."

    def handle(self, **options: Any) -> None:
        app.worker_main(["worker", "--pool=threads", "--concurrency=4", "--without-mingle"])
