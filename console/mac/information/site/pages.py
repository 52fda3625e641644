from functools import cached_property

from console.frame.pages import Page
from console.frame.routing import page_at
from console.mac.information.site.naming import name_of
from mac.information.releases.models import Release
from mac.information.site.models import PublicSite
from mac.information.site.queries import in_effect


@page_at("jic/public-site/", name="public_site")
class PublicSitePage(Page):
    template = "site/site.html"
    section = "information"
    parts = {"site/_notices": [Release], "site/_settings": [PublicSite]}

    @cached_property
    def site(self) -> PublicSite:
        return PublicSite.current()

    @property
    def site_name(self) -> str:
        return name_of(self.site)

    @property
    def notices(self) -> list[Release]:
        releases = self.visible(Release.objects.select_related("incident").order_by("published_at"))
        return [*in_effect(releases, exercise=False), *in_effect(releases, exercise=True)]
