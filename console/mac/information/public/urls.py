from django.urls import path

from console.mac.information.public import feeds, views
from console.mac.information.public.situation import maps
from console.mac.information.public.situation.views import lookup, map_page

urlpatterns = [
    path("", views.index),
    path("seal.png", views.seal),
    path("lookup/", lookup),
    path("map/", map_page),
    path("map.svg", maps.picture),
    path("map-large.svg", maps.picture, {"is_large": True}),
    path("map.geojson", maps.as_geojson),
    path("releases.atom", feeds.releases),
    path("releases.json", views.as_json),
    path("releases/<uuid:id>/", views.release),
    path("releases/<uuid:id>/map.svg", views.release_map),
    path("releases/<uuid:id>/print.pdf", views.as_pdf),
    path("releases/<uuid:id>/attachments/<uuid:attachment_id>/", views.attachment),
    path("alerts.atom", feeds.alerts),
    path("alerts/<uuid:id>.xml", feeds.cap_document),
]
