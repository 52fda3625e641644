from django.urls import path

from console.mac.information.public import feeds, views

urlpatterns = [
    path("", views.index),
    path("releases.atom", feeds.releases),
    path("releases.json", views.as_json),
    path("releases/<uuid:id>/", views.release),
    path("releases/<uuid:id>/print.pdf", views.as_pdf),
    path("releases/<uuid:id>/attachments/<uuid:attachment_id>/", views.attachment),
    path("alerts.atom", feeds.alerts),
    path("alerts/<uuid:id>.xml", feeds.cap_document),
]
