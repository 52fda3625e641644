"""The names that programs send, receive or find in stored data."""

import os
import re
import runpy
from importlib.util import find_spec
from unittest.mock import patch

from django.urls import URLResolver, get_resolver

from config.celery import app as celery
from console.forms.catalog import FORMS
from core.access.roles import ROLES
from core.deadlines.timers import TIMERS
from core.records import RECORD_TYPES
from core.rules.catalog import RULES
from tests.compatibility.losses import losses
from tests.compatibility.surface import api

breaks = losses


def record():
    # Reading the routes imports the pages, which register their forms.
    routes = sorted(set(_routes(get_resolver().url_patterns)))
    celery.loader.import_default_modules()
    return {
        "console forms": sorted(FORMS),
        "error codes": sorted(listed("ErrorCode")),
        "event types": sorted(listed("EventType")),
        "record kinds": sorted(RECORD_TYPES),
        "roles": sorted(ROLES),
        "routes": routes,
        "rules": {code: str(rule.kind) for code, rule in RULES.items()},
        "settings": _settings(),
        "tasks": sorted(name for name in celery.tasks if not name.startswith("celery.")),
        "timers": sorted(TIMERS),
    }


def listed(component):
    """The names in one of the OpenAPI document's open lists."""
    return api.document()["components"]["schemas"][component]["anyOf"][0]["enum"]


def _routes(patterns, prefix="/"):
    """Every address that the OpenAPI document does not describe."""
    for each in patterns:
        route = prefix + str(each.pattern)
        if isinstance(each, URLResolver):
            yield from _routes(each.url_patterns, route)
        elif re.sub(r"<\w+:(\w+)>", r"{\1}", route) not in api.document()["paths"]:
            # A placeholder's name is not part of an address.
            yield re.sub(r"<(\w+):\w+>", r"<\1>", route)


def _settings():
    """The environment variables that the settings really read."""
    read = set()

    class Environment(dict):
        def __getitem__(self, name):
            read.add(name)
            return super().__getitem__(name)

        def get(self, name, default=None):
            read.add(name)
            return super().get(name, default)

    with patch.object(os, "environ", Environment(os.environ)):
        runpy.run_path(find_spec("config.settings").origin)
    return sorted(name for name in read if re.fullmatch(r"MACS_\w+|\w+_URL", name))
