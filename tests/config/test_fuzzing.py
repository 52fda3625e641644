"""Seeded requests made from our own schema meet no 500, and no reply that it does not promise."""

import json
import os
from unittest import SkipTest

import pytest
import schemathesis
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, seed, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi import checks

from config.api import ROUTES
from core.api.encoding import encode
from tests.config.url_table import example_of
from tests.support.cast import schema
from tests.support.one_of_each import create_one_of_each

EXAMPLES = int(os.environ.get("MACS_TEST_EXAMPLES", "2"))
CHECKS = [not_a_server_error, checks.status_code_conformance, checks.content_type_conformance]
CHECKS += [checks.response_schema_conformance]


@pytest.fixture
def api(cast):
    create_one_of_each(cast)
    # As Django's own test client does, or each request would end the test's transaction.
    for each in (signals.request_started, signals.request_finished):
        each.disconnect(close_old_connections)
    api = schemathesis.openapi.from_dict(json.loads(encode(schema())))
    api.app = get_wsgi_application()
    yield api
    for each in (signals.request_started, signals.request_finished):
        each.connect(close_old_connections)


def fuzz(cast, operation, mode):
    real = {}
    if "{id}" in operation.path:
        model = ROUTES[operation.path.split("/")[3]].serializer_class.Meta.model
        real["id"] = str(example_of(model, cast).id)

    @seed(operation.label)
    @settings(
        max_examples=EXAMPLES,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(operation.as_strategy(generation_mode=mode))
    def send(case):
        # An invented id would only ever be a 404.
        case.path_parameters = {**case.path_parameters, **real}
        with transaction.atomic():
            headers = {"Authorization": f"Bearer {cast.admin.token}", "Accept-Encoding": "identity"}
            case.call_and_validate(headers=headers, checks=CHECKS)
            transaction.set_rollback(True)

    send()


@pytest.mark.parametrize("mode", list(GenerationMode), ids=lambda mode: mode.value)
@pytest.mark.slow
def test_generated_requests(cast, api, mode):
    failures, operations = {}, [each.ok() for each in api.get_all_operations()]
    for operation in operations:
        try:
            fuzz(cast, operation, mode)
        except SkipTest:
            # It takes nothing that could be made wrong.
            assert mode is GenerationMode.NEGATIVE
        except (FailureGroup, Exception) as failure:
            failures[operation.label] = str(getattr(failure, "message", repr(failure)))[:600]
    assert operations
    assert not failures, "\n".join(map(str, failures.items()))
