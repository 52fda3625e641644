import re

from tests.browser.browsers import sign_in
from tests.support.client import Caller


class Demo:
    def __init__(self, installation):
        http = installation.serve("demo")
        self.port = installation.port
        printed = re.findall(r"^(\w+) +(\w+) +(macs_\S+)", installation.printed, re.MULTILINE)
        self.passwords = {username: password for username, password, _ in printed}
        self.admin = Caller(http, printed[0][2])
        self.ridge, self.mill = (self.first("incidents", name) for name in ["Ridge", "Mill Street"])

    def first(self, route, search=None):
        return self.admin.all(f"{route}/?search={search}" if search else f"{route}/")[0]["id"]

    def open(self, browsers, username, **options):
        return sign_in(browsers.open(self.port, **options), username, self.passwords[username])
