from ipaddress import ip_network

import pytest

from tests.support.information import Desk
from tests.support.servers import WebServer
from tests.support.snapshots import reuse


@pytest.fixture
def desk(cast, clock):
    return reuse(Desk, cast, clock)


@pytest.fixture
def drill(cast, clock):
    return reuse(Desk, cast, clock, nature="exercise")


@pytest.fixture
def web(settings):
    """A web server at the one private address that the administrator has allowed."""
    settings.ALLOWED_NETWORKS = [ip_network("127.0.0.1")]
    with WebServer() as server:
        yield server
