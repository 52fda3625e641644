from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import pytest

from tests.processes.installation import Installation
from tests.services import POSTGRESQL_URL, REDIS_URL


@pytest.fixture
def database_url():
    if not (POSTGRESQL_URL and REDIS_URL):
        pytest.skip("the cluster needs MACS_TEST_DATABASE_URL and MACS_TEST_REDIS_URL")
    name = f"macs_test_{uuid4().hex}"
    with psycopg.connect(POSTGRESQL_URL, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        yield urlsplit(POSTGRESQL_URL)._replace(path=name).geturl()
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(params=["embedded", pytest.param("cluster", marks=pytest.mark.slow)])
def installation(request, tmp_path):
    urls = (
        [request.getfixturevalue("database_url"), REDIS_URL] if request.param == "cluster" else []
    )
    installation = Installation(tmp_path, *urls)
    if not urls and not request.node.get_closest_marker("from_scratch"):
        installation.copy_from(request.getfixturevalue("template_installation"))
    yield installation
    installation.stop()
