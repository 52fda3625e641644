from typing import Any

from django.urls import get_resolver

from console.frame.pages import Page
from console.frame.routing import page_at
from core.api.views import ListViewSet
from core.imports.kinds import IMPORTERS
from core.imports.models import Import

ORIGINS = ["agency", "incident", "board"]
COMMON_LISTS = ["incidents", "check-ins", "people", "resources", "agencies", "jurisdictions"]


@page_at("administration/import/", name="imports")
class Imports(Page):
    template = "data/imports.html"
    section = "administration"
    parts = {"data/_imports": [Import]}

    @property
    def kinds(self) -> list[tuple[str, list[str]]]:
        """The kinds that the viewer may import, each with its template's column headings."""
        offered = (each for each in IMPORTERS.values() if each.is_open_to(self.viewer))
        return sorted((each.kind, each.template()) for each in offered)

    @property
    def given(self) -> list[tuple[str, str]]:
        """The agency, incident or board whose page the viewer came from."""
        query = self.request.GET
        return [(name, str(query[name])) for name in ORIGINS if name in query]

    @property
    def imports(self) -> list[Import]:
        return self.shortlist("imports", self.visible(Import.objects.order_by("-created_at")), 10)


@page_at("administration/export/", name="exports")
class Exports(Page):
    template = "data/exports.html"
    section = "administration"
    usual_lists = COMMON_LISTS

    @property
    def other_lists(self) -> list[str]:
        api: Any = get_resolver().namespace_dict["api"][1]
        return [
            route.name.removesuffix("-list")
            for route in api.url_patterns
            if str(route.name).endswith("-list")
            and issubclass(route.callback.cls, ListViewSet)
            and route.name.removesuffix("-list") not in COMMON_LISTS
        ]
