"""One client for the API, over Django's test client or real HTTP."""

from datetime import UTC, datetime, timedelta


def box(west, south, east, north):
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    return {"type": "Polygon", "coordinates": [ring]}


def from_now(**length):
    return (datetime.now(UTC) + timedelta(**length)).isoformat()


class Caller:
    def __init__(self, http, token, person=None, account=None):
        self.http, self.token, self.person, self.account = http, token, person, account

    def send(self, method, path, body=None, headers=None):
        headers = {"Authorization": f"Bearer {self.token}", **(headers or {})}
        return self.http.request(method, f"/api/v1/{path}", json=body, headers=headers)

    def _succeed(self, method, path, body=None):
        reply = self.send(method, path, body)
        assert reply.status_code in {200, 201}, reply.text
        return reply.json()

    def get(self, path):
        return self._succeed("GET", path)

    def post(self, path, **body):
        return self._succeed("POST", path, body)

    def patch(self, path, **body):
        return self._succeed("PATCH", path, body)

    def refused(self, path, **body):
        """The code of the problem that a POST meets."""
        reply = self.send("POST", path, body)
        assert 400 <= reply.status_code < 500, reply.text
        assert reply.headers["Content-Type"] == "application/problem+json"
        return reply.json()["code"]

    def all(self, path):
        page = self.get(path)
        rest = self.all(page["next"].partition("/api/v1/")[2]) if page["next"] else []
        return page["results"] + rest

    def enroll(self, username, agency, role="member"):
        """As an administrator, make an account in an agency and return a caller for it."""
        account = self.post("accounts/", username=username)["id"]
        self.post("memberships/", agency=agency, account=account, role=role)
        token = self.post("tokens/", account=account)["secret"]
        return Caller(self.http, token, self.get(f"accounts/{account}/")["person"], account)

    def advisories(self, incident):
        return [each["code"] for each in self.all(f"advisories/?scope={incident}&status=open")]
