from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from console.frame.pages import R, RecordPage


class Sheet(RecordPage[R]):
    """Dialog content that shows one record and all of its actions."""

    def get(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        self.admit()
        incident = self.record.scope.fetch()
        context = {**self.context, "incident": incident, "zone": getattr(incident, "time_zone", "")}
        return render(request, self.template, context)
