import json
import socket
from contextlib import ExitStack, suppress

import pytest
from shapely import Point
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from tests.processes.installation import Installation, open_stream, read_until


def test_a_cookie_socket_checks_its_origin_and_closes_on_sign_out(installation):
    http = installation.serve()
    sign_in = {"username": "chief", "password": "a long enough phrase"}
    installation.administrator(http).post("accounts/", **sign_in)

    def submit(path, **fields):
        http.post(path, data=fields | {"csrfmiddlewaretoken": http.cookies["csrftoken"]})

    http.get("/accounts/login/")
    submit("/accounts/login/", login=sign_in["username"], password=sign_in["password"])
    host = http.base_url.netloc.decode()

    def open_from(origin):
        cookie = {"Cookie": f"sessionid={http.cookies['sessionid']}"}
        address = f"ws://{host}/api/v1/stream/"
        return connect(address, origin=origin, additional_headers=cookie, proxy=None)

    with pytest.raises(InvalidStatus, match="403"):
        open_from("http://elsewhere.invalid")
    with open_from(f"http://{host}") as stream:
        assert json.loads(stream.recv(timeout=60))["kind"] == "heartbeat"
        submit("/accounts/logout/")
        with pytest.raises(ConnectionClosed, match="4401"):
            read_until(stream, 10**9)


def test_a_lost_right_takes_effect_on_an_open_socket(installation):
    http = installation.serve()
    admin = installation.administrator(http)
    agency = admin.post("agencies/", name="Alder Fire", code="ALD")["id"]
    member = admin.enroll("member", agency)
    # Someone who belongs to no agency at all loses the token, and the socket with it.
    other = admin.post("agencies/", name="Cedar Fire", code="CED")["id"]
    admin.post("memberships/", agency=other, account=member.account)
    fire = admin.post("incidents/", name="Ridge", agency=agency)["id"]
    with pytest.raises(InvalidStatus, match="409"):
        open_stream(http, member, 10**9)

    with open_stream(http, member, 0) as stream:
        admin.post("log-entries/", incident=fire, text="Before")
        events = read_until(stream, admin.get("rules/")["cursor"])[0]
        admin.post(f"memberships/{admin.all('memberships/')[0]['id']}/end/")
        admin.post("log-entries/", incident=fire, text="After")
        admin.post("agencies/", name="Birch Fire", code="BIR")
        events += read_until(stream, admin.get("rules/")["cursor"])[0]
    assert [e["summary"] for e in events if e["type"] == "log_entry.created"] == ["Before"]


def test_only_sockets_that_knew_of_an_incident_are_told_of_losing_it(installation):
    http = installation.serve()
    admin = installation.administrator(http)
    agency = admin.post("agencies/", name="Alder Fire", code="ALD")["id"]
    member = admin.enroll("member", agency)
    fire, other = (admin.post("incidents/", name=name, agency=agency)["id"] for name in "AB")
    admin.post(f"incidents/{fire}/establish-command/", name="Chief")

    def notices_on(stream):
        frames = [{"cursor": 0}]
        # A notice follows the events of its batch, so read one batch further.
        for _ in range(2):
            admin.post("log-entries/", incident=other, text="Elsewhere")
            head = admin.get("rules/")["cursor"]
            while frames[-1]["cursor"] < head:
                frames.append(json.loads(stream.recv(timeout=60)))
        return sum("access_changed" in each for each in frames)

    with ExitStack() as stack:

        def listen(after=None, **options):
            after = admin.get("rules/")["cursor"] if after is None else after
            return stack.enter_context(open_stream(http, member, after, **options))

        live = listen()
        admin.post("log-entries/", incident=fire, text="Before")
        streams = [live, listen(after=0), listen(watch=f"incident:{fire}"), listen()]
        assert [notices_on(each) for each in streams] == [0, 0, 0, 0]
        admin.post(f"incidents/{fire}/restrict/", reason="A crime scene")
        assert [notices_on(each) for each in streams] == [1, 1, 1, 0]


def test_a_slow_reader_is_closed_and_resumes_without_loss(installation):
    installation.environment["MACS_MAX_SOCKET_BACKLOG_BYTES"] = "1000"
    http = installation.serve()
    admin = installation.administrator(http)
    agency = admin.post("agencies/", name="Alder Fire", code="ALD")["id"]
    fire = admin.post("incidents/", name="Ridge", agency=agency)["id"]
    circle = Point(0, 0).buffer(1, quad_segs=10_000).__geo_interface__
    start = cursor = admin.get("rules/")["cursor"]
    seen = []

    with open_stream(http, admin, start, max_queue=1) as stalled:
        # More than the kernel's buffers hold, so that the server has to queue.
        for _ in range(30):
            admin.post("perimeters/", incident=fire, geometry=circle)
        with suppress(ConnectionClosed):
            while frame := json.loads(stalled.recv(timeout=60)):
                seen += frame.get("events", [])
                cursor = frame["cursor"]
                assert cursor < start + 30, "It was never closed."
    with open_stream(http, admin, cursor) as resumed:
        seen += read_until(resumed, start + 30)[0]
    assert [event["seq"] for event in seen] == list(range(start + 1, start + 31))


def test_without_redis_writes_succeed_and_are_still_pushed(database_url, tmp_path):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        redis_url = f"redis://127.0.0.1:{not_listening.getsockname()[1]}/0"
        installation = Installation(tmp_path, database_url, redis_url)
        try:
            http = installation.serve()
            admin = installation.administrator(http)
            cursor = admin.get("rules/")["cursor"]
            with open_stream(http, admin, cursor) as stream:
                admin.post("agencies/", name="Alder Fire", code="ALD")
                assert read_until(stream, cursor + 1)[0][0]["type"] == "agency.created"
        finally:
            installation.stop()
    assert {key.stat().st_mode & 0o777 for key in tmp_path.glob("*.key")} == {0o600}
