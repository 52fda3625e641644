import json
import ssl
from ipaddress import ip_network

import pytest
import trustme
from standardwebhooks import Webhook, WebhookVerificationError

from core.journal.gaps import open_gap
from core.journal.queries import read_cursor
from mac.information.webhooks.sending import call_due_webhooks
from tests.support.servers import WebServer


def call(desk, hook):
    desk.wait(seconds=30)
    call_due_webhooks()
    return desk.admin.get(f"webhooks/{hook['id']}/")


def arrived(web, field="type"):
    return [json.loads(body)[field] for status, body, _ in web.posted if status == 200]


def test_a_receiver_that_fails_and_recovers_gets_each_event_signed_and_in_order(desk, web):
    hook = desk.pio.post("webhooks/", url=f"{web.url}/in")
    desk.draft(kind="talking_points").publish()
    for title in ["First", "Second"]:
        desk.draft(title=title).publish()
    web.status = 503
    assert call(desk, hook)["error"] == "The server responded with status 503."
    call_due_webhooks()
    assert len(web.posted) == 1
    web.status = 200
    assert call(desk, hook)["error"] == ""
    call(desk, hook)

    assert [each["texts"][0]["title"] for each in arrived(web, "data")] == ["First", "Second"]
    assert len({headers["webhook-id"] for _, _, headers in web.posted}) == 2
    for _, body, headers in web.posted:
        assert Webhook(hook["secret"]).verify(body, headers)["type"] == "release.published"
        with pytest.raises(WebhookVerificationError):
            Webhook(hook["secret"]).verify(body + b" ", headers)
    deliveries = desk.pio.get(f"webhooks/{hook['id']}/deliveries/")["results"]
    assert [(each["status"], each["tries"]) for each in deliveries] == [
        ("delivered", 1),
        ("delivered", 2),
    ]
    assert hook["secret"] not in str(desk.admin.all("events/") + desk.pio.all("webhooks/"))


def test_words_that_are_retracted_while_they_wait_are_never_posted(desk, web):
    hook = desk.pio.post("webhooks/", url=web.url)
    desk.draft().publish().do("retract", reason="Kept from the press")
    call(desk, hook)
    [(_, body, _)] = web.posted
    assert arrived(web) == ["release.retracted"]
    assert not any(words in body for words in [b"Roads", b"Kept"])


def test_whoever_was_posted_a_release_is_posted_its_end(desk, web):
    hook = desk.pio.post("webhooks/", url=web.url)
    release = desk.draft().publish()
    call(desk, hook)
    desk.add("appointments", position="public_information_officer", name="B", relieve_holder=True)
    release.do("retract", desk.first, reason="Wrong road")
    desk.add("releases", title="Not theirs to see", body="Now.")
    call(desk, hook)
    assert arrived(web) == ["release.published", "release.retracted"]


def test_it_carries_any_event_but_only_what_its_account_may_still_see(desk, web):
    hook = desk.second.post("webhooks/", url=web.url, event_types=["log_entry"])
    desk.cast.add("log-entries", text="Another agency's incident")
    desk.add("log-entries", text="Seen")
    call(desk, hook)
    desk.add("log-entries", text="Queued")
    web.status = 503
    call(desk, hook)
    desk.second.post(f"commanders/{desk.seat_of(desk.second)}/leave/")
    desk.first.post(f"incidents/{desk.id}/restrict/", reason="A crime")
    web.status = 200
    call(desk, hook)
    assert [each["text"] for each in arrived(web, "data")] == ["Seen"]


def test_an_exercise_goes_only_to_those_who_ask_and_is_marked(drill, web):
    drill.pio.post("webhooks/", url=web.url)
    hook = drill.pio.post("webhooks/", url=web.url, takes_exercises=True)
    drill.draft().publish()
    call(drill, hook)
    assert arrived(web, "is_exercise") == [True]


def test_one_that_says_it_is_gone_is_paused_and_loses_nothing(desk, web):
    hook = desk.pio.post("webhooks/", url=web.url)
    desk.draft().publish()
    web.status = 410
    assert call(desk, hook)["is_paused"]
    desk.draft().publish()
    web.status = 200
    call(desk, hook)
    assert arrived(web) == []
    desk.pio.post(f"webhooks/{hook['id']}/retry/")
    call(desk, hook)
    assert arrived(web) == ["release.published"] * 2


def test_a_private_address_is_refused_when_added_and_when_called(desk, web, settings):
    hook = desk.pio.post("webhooks/", url=web.url)
    settings.ALLOWED_NETWORKS = []
    for host in ["127.0.0.1", "localhost", "127.1", "2130706433", "[::ffff:127.0.0.1]"]:
        url = f"http://{host}:{web.server_port}/"
        assert desk.pio.refused("webhooks/", url=url) == "address_not_allowed"
    assert desk.pio.refused("webhooks/", url="ftp://") == "address_not_allowed"
    desk.draft().publish()
    assert "private network" in call(desk, hook)["error"]
    assert web.posted == []


def test_a_certificate_must_be_trusted_and_for_the_name_given(
    desk, settings, monkeypatch, tmp_path
):
    settings.ALLOWED_NETWORKS = [ip_network("127.0.0.1"), ip_network("::1")]
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("localhost").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    with WebServer(tls=tls) as web:
        by_name = desk.pio.post("webhooks/", url=f"https://localhost:{web.server_port}/")
        by_number = desk.pio.post("webhooks/", url=web.url)
        desk.draft().publish()
        assert call(desk, by_name)["error"]
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
        assert call(desk, by_name)["error"] == ""
        assert "CERTIFICATE" in call(desk, by_number)["error"]
    assert arrived(web) == ["release.published"]


def test_after_a_restore_every_body_says_which_events_were_lost(desk, web, settings):
    hook = desk.pio.post("webhooks/", url=web.url)
    desk.draft().publish()
    call(desk, hook)
    kept = read_cursor()
    open_gap(key=settings.JOURNAL_KEY)
    resumed = read_cursor()
    desk.draft().publish()
    call(desk, hook)
    before, after = (json.loads(body) for _, body, _ in web.posted)
    assert "restore" not in before
    assert after["restore"] == {"kept_until": kept, "resumed_from": resumed}
    assert after["seq"] > resumed
