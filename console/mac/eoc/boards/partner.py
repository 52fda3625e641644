"""The page that a partner's link opens. It needs no account, and shows only the link's rows."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast
from uuid import UUID, uuid4

import orjson
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.decorators import method_decorator
from django.views import View
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from rest_framework import serializers

from console.forms.binding import BoundForm
from console.mac.eoc.boards.table import Table
from core.access.policy import Viewer, get_or_not_found
from core.api.errors import as_problem, problem_response
from core.api.fields import InstantField
from core.api.inputs import StrictSerializer
from core.problems import Forbidden, Invalid, NotFound
from mac.eoc.boards.links.actions import link_for_secret, report_by_link
from mac.eoc.boards.models import BoardLink, BoardRow, StatusBoard


class PartnerReport(StrictSerializer):
    cells = serializers.DictField(required=False)
    cells_read = serializers.DictField(required=False)
    occurred_at = InstantField(required=False)


@dataclass(frozen=True)
class PartnerForm(BoundForm):
    """A row's form, which is fetched from and sent to one address under the link."""

    at: str = ""

    @property
    def address(self) -> str:
        return self.at

    @property
    def source(self) -> str:
        return self.at

    @cached_property
    def fixed(self) -> dict[str, Any]:
        return {}


class PartnerTable(Table):
    takes_group_reports = False

    def __init__(self, link: BoardLink, rows: list[BoardRow]) -> None:
        for row in rows:
            row.board = link.board
        # Nothing in a row's form depends on who is looking.
        super().__init__(link.board, rows, cast(Viewer, None), can_update=True)
        self.base = reverse("partner", args=[link.secret])

    def form_for(self, record: StatusBoard | BoardRow) -> BoundForm:
        at = (
            f"{self.base}rows/{record.id}/" if isinstance(record, BoardRow) else f"{self.base}rows/"
        )
        return PartnerForm(super().form_for(record).form, self.viewer, record, "dialog", at=at)

    def addresses_of(self, row: BoardRow) -> dict[str, str]:
        return dict.fromkeys(["update", "confirm", "form"], f"{self.base}rows/{row.id}/")


@never_cache
def partner_page(request: HttpRequest, secret: str) -> HttpResponse:
    try:
        link = link_for_secret(secret)
    except NotFound as problem:
        return render(request, "dead_link.html", {"problem": problem}, status=404)
    board = link.board
    order = "-created_at" if board.kind == board.Kind.DAMAGE else "name"
    context = {
        "link": link,
        "board": board,
        "table": PartnerTable(link, list(link.rows.order_by(order))),
        "zone": board.time_zone,
        "frame": {"account": link.id, "isPartner": True, "now": timezone.now()},
    }
    return render(request, "partner/partner.html", context)


# The URL is the only credential. No cookie is involved, so there is no request to forge.
@method_decorator([csrf_exempt, never_cache], name="dispatch")
class PartnerView(View):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        try:
            return super().dispatch(request, *args, **kwargs)
        except Exception as error:
            if (problem := as_problem(error)) is None:
                raise
        if isinstance(problem, NotFound):
            # The console's words for a missing record would not tell a partner what to do.
            problem = Forbidden(problem.detail, next_step=problem.next_step, status=404)
        return problem_response(problem)


class PartnerRow(PartnerView):
    def get(self, request: HttpRequest, secret: str, id: UUID | None = None) -> HttpResponse:
        link = link_for_secret(secret)
        record = get_or_not_found(link.rows.all(), id) if id else link.board
        bound = PartnerTable(link, []).form_for(record)
        return render(request, "forms/dialog.html", {"bound": bound, "is_offered": True})

    def post(self, request: HttpRequest, secret: str, id: UUID | None = None) -> HttpResponse:
        """A new row takes its id from the idempotency key, so that a retry adds nothing."""
        link_for_secret(secret)
        try:
            report = PartnerReport.read(orjson.loads(request.body or b"{}"))
            pk = id or UUID(request.headers.get("Idempotency-Key") or uuid4().hex)
        except ValueError:
            raise Invalid("Send JSON, with a UUID as any Idempotency-Key.") from None
        row = report_by_link(secret=secret, row=pk, is_new=id is None, **report)
        return JsonResponse({"id": row.id, "cells": row.cells, "late_cells": row.late_cells})

    patch = post
