"""The stock baseline: a plain DRF list-and-create view, pushing through one Channels group.

It has no sign-in, rights, rules or journal. It uses the same SQLite durability settings as MACS.
"""

# Django must be set up before the rest can be imported.
# ruff: noqa: E402

import os

import django
from django.conf import settings

settings.configure(
    SECRET_KEY="bench",
    ALLOWED_HOSTS=["*"],
    ROOT_URLCONF=__name__,
    INSTALLED_APPS=["bench", "django.contrib.contenttypes", "django.contrib.auth"],
    DEFAULT_AUTO_FIELD="django.db.models.BigAutoField",
    MIDDLEWARE=["django.middleware.security.SecurityMiddleware"],
    DATABASES={
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": os.environ["BASELINE_STORE"],
            "OPTIONS": {
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
                "transaction_mode": "IMMEDIATE",
                "timeout": 20,
            },
        }
    },
    CHANNEL_LAYERS={
        "default": {
            "BACKEND": "channels_redis.core.RedisChannelLayer",
            "CONFIG": {
                "hosts": [
                    {
                        "address": os.environ["BASELINE_REDIS"],
                        "socket_timeout": 15,
                        "max_connections": 4000,
                    }
                ]
            },
        }
    },
)
django.setup()

import uuid

from asgiref.sync import async_to_sync
from channels.generic.websocket import AsyncJsonWebsocketConsumer
from channels.layers import get_channel_layer
from channels.routing import ProtocolTypeRouter
from django.core.asgi import get_asgi_application
from django.db import connection, models
from django.urls import path
from rest_framework import generics, pagination, serializers


class Incident(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    name = models.CharField(max_length=200)
    agency = models.CharField(max_length=40)
    status = models.CharField(max_length=20, default="open")
    location = models.CharField(max_length=500, blank=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        app_label = "bench"

    def __str__(self) -> str:
        return self.name


class IncidentSerializer(serializers.ModelSerializer):
    class Meta:
        model = Incident
        fields = "__all__"


class Incidents(generics.ListCreateAPIView):
    queryset = Incident.objects.order_by("-created_at")
    serializer_class = IncidentSerializer
    pagination_class = pagination.LimitOffsetPagination

    def perform_create(self, serializer: IncidentSerializer) -> None:
        serializer.save()
        message = {"type": "created", "data": dict(serializer.data)}
        async_to_sync(get_channel_layer().group_send)("everyone", message)


class Stream(AsyncJsonWebsocketConsumer):
    groups = ["everyone"]

    async def created(self, message: dict[str, object]) -> None:
        await self.send_json(message["data"])


urlpatterns = [path("api/v1/incidents/", Incidents.as_view())]
application = ProtocolTypeRouter({"http": get_asgi_application(), "websocket": Stream.as_asgi()})

if __name__ == "__main__":
    import uvicorn

    with connection.schema_editor() as editor:
        editor.create_model(Incident)
    connection.close()
    port = int(os.environ["BASELINE_PORT"])
    options = {"ws": "websockets-sansio", "ws_per_message_deflate": False, "timeout_keep_alive": 75}
    uvicorn.run(application, port=port, log_level="error", lifespan="off", **options)
