import os
import shutil
from functools import cache
from itertools import count
from pathlib import Path

import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from playwright.sync_api import sync_playwright

from tests.browser.browsers import FLAGS, PASSWORD, PLAIN_HTTP_HOST, Browsers, sign_in
from tests.browser.link import Link
from tests.processes.installation import Installation

# The headless shell comes first, because it takes much less processor time.
EXECUTABLES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]

numbers = count(1)


# Not for the whole run: Django refuses the ORM while Playwright's event loop is running.
@pytest.fixture(scope="module")
def chromium():
    with sync_playwright() as playwright:
        places = [
            os.environ.get("MACS_TEST_CHROMIUM"),
            *map(shutil.which, EXECUTABLES),
            playwright.chromium.executable_path,
        ]
        found = next((each for each in places if each and Path(each).exists()), None)
        if found is None:
            pytest.skip("the browser tests need Chromium: install it, or set MACS_TEST_CHROMIUM")
        browser = playwright.chromium.launch(executable_path=found, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def browsers(chromium):
    browsers = Browsers(chromium)
    yield browsers
    browsers.close()


@pytest.fixture(scope="module")
def installation(chromium, tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("macs"))
    installation.environment |= {
        "MACS_HEARTBEAT_SECONDS": "1",
        "MACS_ALLOWED_HOSTS": PLAIN_HTTP_HOST,
        "MACS_ALLOWED_NETWORKS": "127.0.0.1",
    }
    yield installation
    installation.stop()
    assert "Traceback" not in installation.log.read_text()


@pytest.fixture(scope="module")
def admin(installation, template_installation):
    installation.copy_from(template_installation)
    return installation.administrator(installation.serve())


@cache
def stored_password():
    """A real server takes half a second to hash a password, so the scenes share one hash."""
    hasher = PBKDF2PasswordHasher()
    return hasher.encode(PASSWORD, hasher.salt())


class Scene:
    """An incident of its own, whose two dispatchers reach the server over a link that can fail."""

    def __init__(self, installation, admin, browsers, link):
        self.admin, self.browsers, self.link = admin, browsers, link
        self.number = next(numbers)
        self.agency = admin.post(
            "agencies/", name=f"Alder Fire {self.number}", code=f"A{self.number}"
        )["id"]
        self.id = admin.post(
            "incidents/", name="Ridge", agency=self.agency, time_zone="America/Los_Angeles"
        )["id"]
        self.address = f"/incidents/{self.id}/"
        self.accounts = {name: self._enroll(name) for name in ["first", "second"]}
        installation.sql(
            f"UPDATE core_account SET password = '{stored_password()}' "
            f"WHERE username IN ('first{self.number}', 'second{self.number}')"
        )

    def _enroll(self, name):
        account = self.admin.post("accounts/", username=f"{name}{self.number}")
        self.admin.post(
            "memberships/", agency=self.agency, account=account["id"], role="dispatcher"
        )
        return account["id"]

    def open(self, tab="", name="first", **options):
        return self.sign_in(self.browsers.open(self.link.port, **options), tab, name)

    def sign_in(self, page, tab="", name="first"):
        return sign_in(page, f"{name}{self.number}", then=self.address + tab)

    def add(self, route, **body):
        return self.admin.post(f"{route}/", incident=self.id, **body)

    def all(self, route):
        return self.admin.all(f"{route}/?incident={self.id}")


@pytest.fixture
def scene(installation, admin, chromium):
    link, browsers = Link(installation.port), Browsers(chromium)
    yield Scene(installation, admin, browsers, link)
    try:
        browsers.close()
    finally:
        link.close()
