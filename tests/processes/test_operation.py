"""Running a server: behind nginx, watched, at its limits, and told to stop."""

import json
import re
import shutil
import sqlite3
import ssl
import subprocess
import sys
from contextlib import closing

import httpx
import pytest
import trustme
from prometheus_client.parser import text_string_to_metric_families
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from bench.server import free_port
from tests.processes.installation import Installation, eventually, open_stream, read_until
from tests.services import REDIS_URL, ROOT
from tests.support.client import from_now


@pytest.fixture
def embedded(tmp_path, template_installation):
    installation = Installation(tmp_path)
    installation.copy_from(template_installation)
    yield installation
    installation.stop()


def manage(installation, *arguments):
    command = [sys.executable, ROOT / "manage.py", *arguments]
    environment = installation.environment | {"DJANGO_SETTINGS_MODULE": "config.settings"}
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def start_nginx(installation, port):
    """The shipped configuration, with only its ports and paths changed."""
    nginx = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if nginx is None:
        pytest.skip("this needs nginx")
    folder, authority = installation.folder, trustme.CA()
    authority.issue_cert("localhost").private_key_and_cert_chain_pem.write_to_path(folder / "tls")
    site = (ROOT / "deploy" / "nginx.conf").read_text()
    for shipped, own in {
        "listen 80": f"listen 127.0.0.1:{free_port()}",
        "listen 443": f"listen 127.0.0.1:{port}",
        "127.0.0.1:8000": f"127.0.0.1:{installation.port}",
        r"/etc/macs/tls/\S+pem": f"{folder}/tls",
        "/var/log/nginx": str(folder),
    }.items():
        site = re.sub(shipped, own, site)
    kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    scratch = "".join(f"{each}_temp_path {folder}/{each};" for each in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{{scratch}{site}}}"
    )
    command = [nginx, "-e", folder / "nginx.log", "-c", folder / "nginx.conf"]
    installation.processes.append(subprocess.Popen(command))
    authority.configure_trust(trust := ssl.create_default_context())
    return trust


def test_behind_nginx_with_tls(embedded):
    port = free_port()
    origin = embedded.environment["MACS_URL"] = f"https://localhost:{port}"
    direct = embedded.serve()
    trust = start_nginx(embedded, port)
    embedded.clients.append(http := httpx.Client(base_url=origin, verify=trust, trust_env=False))
    eventually(lambda: http.get("/readyz").is_success)
    assert direct.get("/accounts/login/").headers["Location"] == f"{origin}/accounts/login/"

    admin = embedded.administrator(http)
    admin.post("accounts/", username="chief", password="a few long words")
    page = http.get("/accounts/login/")
    assert "max-age" in page.headers["Strict-Transport-Security"]
    form = {"login": "chief", "password": "a few long words"}
    form["csrfmiddlewaretoken"] = http.cookies["csrftoken"]
    signed_in = http.post("/accounts/login/", data=form, headers={"Origin": origin})
    assert re.search("sessionid=.*; Secure", signed_in.headers["Set-Cookie"])

    address = f"wss://localhost:{port}/api/v1/stream/"
    cookie = {"Cookie": f"sessionid={http.cookies['sessionid']}", "Origin": origin}
    with connect(address, ssl=trust, additional_headers=cookie, proxy=None) as stream:
        stream.recv(30)
        for code in "AB":
            admin.post("agencies/", name="Alder Fire", code=code)
        events, _ = read_until(stream, admin.get("rules/")["cursor"])
    assert [each["type"] for each in events] == ["agency.created"] * 2
    assert admin.get("agencies/?limit=1")["next"].startswith(origin)

    checked = manage(embedded, "check", "--deploy", "--fail-level=WARNING")
    assert checked.returncode == 0, checked.stderr


def metrics_of(http, token):
    reply = http.get("/metrics", headers={"Authorization": f"Bearer {token}"})
    families = text_string_to_metric_families(reply.raise_for_status().text)
    return {each.name: each.samples[0].value for each in families}


def test_monitors_and_clients_learn_that_deadlines_have_stopped(database_url, tmp_path):
    cluster = Installation(tmp_path, database_url, REDIS_URL)
    cluster.environment |= {"MACS_STALLED_SECONDS": "6", "MACS_HEARTBEAT_SECONDS": "1"}
    try:
        admin = cluster.administrator(http := cluster.serve())
        agency = admin.post("agencies/", name="Alder Fire", code="AF")["id"]
        member = admin.enroll("member", agency)
        eoc = admin.post("eocs/", name="EOC", jurisdictions=[])["id"]
        admin.post(
            "tasks/", scope=eoc, text="Call", owner=member.person, due_at=from_now(seconds=3)
        )
        reader = cluster.run("token", "admin", "--read-only").stdout.strip()
        assert http.get("/metrics").status_code == 401
        with pytest.raises(httpx.HTTPStatusError, match="403"):
            metrics_of(http, member.token)

        with open_stream(http, admin, admin.get("rules/")["cursor"]) as stream:
            eventually(lambda: json.loads(stream.recv(30)).get("deadlines_stalled"))
            eventually(lambda: metrics_of(http, reader)["macs_deadline_lag_seconds"] > 0)
            figures = metrics_of(http, reader)
            assert (figures["macs_sockets"], figures["macs_outbox_backlog"]) == (1, 0)
            for command in ["worker", "beat"]:
                cluster.start(command)
            eventually(lambda: json.loads(stream.recv(30)).keys() == {"kind", "cursor"})
        assert metrics_of(http, reader)["macs_deadline_lag_seconds"] == 0
    finally:
        cluster.stop()


def test_the_log_is_json_with_request_ids_and_it_stops_cleanly(embedded):
    embedded.environment["MACS_LOG_REQUESTS"] = "1"
    admin = embedded.administrator(http := embedded.serve())
    agency = admin.post("agencies/", name="Alder Fire", code="AF")["id"]
    secret = admin.post("invitations/", agency=agency, name="New")["secret"]
    reply = http.get(f"/join/{secret}/", headers={"X-Request-ID": "from-the-proxy"})
    assert reply.headers["X-Request-ID"] == "from-the-proxy"
    embedded.sql("ALTER TABLE agencies_invitation RENAME TO hidden")
    outage = http.get(f"/join/{secret}/")
    assert (outage.status_code, outage.headers["Retry-After"]) == (503, "5")
    embedded.sql("ALTER TABLE hidden RENAME TO agencies_invitation")

    with open_stream(http, admin, head := admin.get("rules/")["cursor"]) as stream:
        stream.recv(30)
        embedded.server.terminate()
        with pytest.raises(ConnectionClosed, match="1012"):
            stream.recv(30)
    assert embedded.server.wait(60) == 0
    assert f"{head} events, {head} signed" in embedded.run("verify").stdout

    text = embedded.log.read_text()
    assert (secret in text, admin.token in text) == (False, False)
    lines = [json.loads(each) for each in text.splitlines()]
    [joining] = (each for each in lines if each.get("request_id") == "from-the-proxy")
    assert (joining["route"], joining["status"]) == ("join/<str:secret>/", 200)
    [failure] = (each for each in lines if "exception" in each)
    assert failure["request_id"] == outage.headers["X-Request-ID"]
    assert any(each.get("account") for each in lines)


def test_what_is_past_a_limit_is_refused(embedded):
    embedded.environment |= {
        "MACS_MAX_BODY_BYTES": "5000",
        "MACS_MAX_SOCKETS_PER_ACCOUNT": "1",
        "MACS_MAX_REQUESTS_PER_MINUTE": "20",
    }
    admin = embedded.administrator(http := embedded.serve())
    assert admin.refused("agencies/", name="x" * 6000) == "too_large"
    headers = {"Authorization": f"Bearer {admin.token}", "Content-Type": "application/json"}
    nested = http.post("/api/v1/agencies/", content="[" * 2000 + "]" * 2000, headers=headers)
    assert nested.json()["code"] == "malformed_json"
    with open_stream(http, admin, 0), pytest.raises(InvalidStatus, match="429"):
        open_stream(http, admin, 0).__enter__()
    # Twice the limit, in case a minute ends among them.
    replies = [admin.send("GET", "accounts/me/") for _ in range(41)]
    assert next(each for each in replies if each.status_code == 429).headers["Retry-After"]


@pytest.mark.slow
def test_a_new_store_has_the_tables_that_the_migrations_make(tmp_path):
    def schema_of(name, prepare):
        (tmp_path / name).mkdir()
        assert prepare(Installation(tmp_path / name)).returncode == 0
        with closing(sqlite3.connect(tmp_path / name / "macs.sqlite3")) as store:
            made = store.execute("SELECT type, name, tbl_name FROM sqlite_master").fetchall()
            columns = {
                (table, *column[1:])
                for kind, table, _ in made
                for column in store.execute(f'PRAGMA table_info("{table}")')
            }
            indexes = sorted(
                (table, [each[2] or "" for each in store.execute(f'PRAGMA index_info("{name}")')])
                for kind, name, table in made
                if kind == "index"
            )
            return columns, indexes, set(store.execute("SELECT app, name FROM django_migrations"))

    laid_out = schema_of("laid out", lambda each: each.run("verify"))
    assert laid_out == schema_of("migrated", lambda each: manage(each, "migrate"))
