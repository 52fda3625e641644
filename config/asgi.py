import os

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
django.setup(set_prefix=False)

from channels.routing import ProtocolTypeRouter  # noqa: E402

from core.stream.consumer import StreamConsumer  # noqa: E402
from core.web.handler import PooledASGIHandler  # noqa: E402

application = ProtocolTypeRouter(
    {
        "http": PooledASGIHandler(),
        # The consumer handles every path, so that a wrong one also gets a problem response.
        "websocket": StreamConsumer.as_asgi(),
    }
)
