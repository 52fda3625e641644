import threading
import time
from collections import Counter
from collections.abc import Hashable
from typing import Any

from django.conf import settings
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from core.problems import TooMany


class MinuteCounter:
    """Counts requests per clock minute.

    The counts are kept in this process, so that a Redis outage never blocks requests.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._minute = 0
        self._counts: Counter[Hashable] = Counter()

    def admit(self, key: Hashable, *, limit: int) -> None:
        minute, second = divmod(int(time.time()), 60)
        with self._lock:
            if minute != self._minute:
                self._minute, self._counts = minute, Counter()
            self._counts[key] += 1
            if self._counts[key] > limit:
                raise TooMany(
                    f"The limit is {limit:,} requests per minute.", retry_after=60 - second
                )


class AccountThrottle(BaseThrottle):
    requests = MinuteCounter()

    def allow_request(self, request: Request, view: Any) -> bool:
        caller = request.user.pk or request.META.get("REMOTE_ADDR")
        self.requests.admit(caller, limit=settings.MAX_REQUESTS_PER_MINUTE)
        return True
