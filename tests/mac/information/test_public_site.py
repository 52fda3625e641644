import gzip
import time

import feedparser
import pytest

from tests.support.planning import pages_of

FORMATS = ["", "releases.atom", "releases.json", "alerts.atom"]


def everything(client, root="/public/"):
    return "".join(client.get(root + each).text for each in FORMATS)


def feed_at(client, address):
    feed = feedparser.parse(client.get(address).content)
    assert (feed.bozo, feed.version) == (False, "atom10")
    return feed


def test_nothing_but_what_is_published_shows_in_any_format(desk, client):
    secret = {"title": "Hidden", "body": "Hidden"}
    unseen = [
        desk.draft(**secret),
        desk.draft(**secret).approve(),
        desk.draft(**secret, is_template=True).approve(),
        desk.draft(**secret, kind="talking_points").publish(),
    ]
    release = desk.draft(**secret)
    release.edit(title="Roads shut", body="Stay away.")
    desk.first.post("release-comments/", release=release.id, text="Hidden")
    release.publish().correct().edit(**secret)

    assert "Stay away." in everything(client)
    assert "Hidden" not in everything(client) + client.get(f"/public/{release.path}").text
    for each in unseen:
        for ending in ["", "print.pdf"]:
            assert client.get(f"/public/{each.path}{ending}").status_code == 404


def test_an_exercise_is_kept_apart_and_marked_in_every_format(drill, client):
    release = drill.evacuation().publish()
    [message] = drill.pio.all("alert-messages/")
    assert "Larch" not in everything(client)
    assert client.get(f"/public/{release.path}").status_code == 404
    assert client.get(message["public_path"].replace("exercise/", "")).status_code == 404
    for each in FORMATS:
        assert "EXERCISE: Evacuation order" in client.get(f"/public/exercise/{each}").text
    english, spanish = pages_of(client.get(f"/public/exercise/{release.path}print.pdf").content)
    assert ("EXERCISE" in english, "SIMULACRO" in spanish) == (True, True)


@pytest.mark.parametrize(
    ("query", "browser", "shown"),
    [
        ("", "", "Leave Larch Hollow"),
        ("", "es-MX,es;q=0.9,en;q=0.8", "Salga de Larch Hollow"),
        ("", "pt-BR,es;q=0.5", "Salga de Larch Hollow"),
        ("", "zh-CN,es;q=0.5", "立即撤离"),
        ("?lang=en", "es", "Leave Larch Hollow"),
        ("?lang=vi", "", "Leave Larch Hollow"),
        ("?lang=<&page=-1", ";;", "Leave Larch Hollow"),
    ],
)
def test_the_reader_gets_their_language_or_else_the_original(desk, client, query, browser, shown):
    release = desk.evacuation()
    release.do("translate", language="zh-Hans", title="撤离", body="立即撤离")
    release.publish()
    client.get("/public/")
    page = client.get(f"/public/{query}", headers={"Accept-Language": browser})
    assert shown in page.text
    assert ("<svg" in page.text, "<script" in page.text, bool(page.cookies)) == (True, False, False)
    assert len(page.content) < 6000


def test_a_crowd_costs_one_query_each_and_a_retraction_shows_at_once(
    desk, client, django_assert_num_queries
):
    release = desk.evacuation().publish()
    addresses = [f"/public/{each}" for each in [*FORMATS, release.path, f"{release.path}print.pdf"]]
    desk.clock.move_to(int(time.time()) // 60 * 60 + 60, tick=False)
    tags = {each: client.get(each)["ETag"] for each in addresses}
    for address, tag in tags.items():
        with django_assert_num_queries(1):
            again = client.get(address, headers={"If-None-Match": tag})
        assert (again.status_code, again["Cache-Control"]) == (304, "public, no-cache")

    release.do("retract", reason="Wrong hollow")
    for address, tag in tags.items():
        fresh = client.get(address, headers={"If-None-Match": tag}, follow=True)
        assert fresh.status_code == 200
        assert "Larch" not in fresh.text
        assert "Wrong hollow" not in fresh.text
    assert "Retracted" in client.get("/public/").text


def test_the_kept_page_is_compressed_only_for_those_who_take_it_so(desk, client):
    desk.evacuation().publish()
    takes_gzip = {"Accept-Encoding": "gzip, br"}
    packed, plain = client.get("/public/", headers=takes_gzip), client.get("/public/")
    assert b"Larch" in plain.content
    assert gzip.decompress(packed.content) == plain.content
    assert "Accept-Encoding" in plain["Vary"]
    again = client.get("/public/", headers=takes_gzip | {"If-None-Match": packed["ETag"]})
    assert (again.status_code, again["Vary"]) == (304, packed["Vary"])


def test_a_correction_and_what_it_corrects_lead_to_each_other(desk, client):
    wrong = desk.draft(body="Avoid Elm Road.").publish()
    right = wrong.correct()
    right.edit(body="Avoid Oak Road.")
    desk.wait(minutes=5)
    right.publish()
    assert "Elm" not in everything(client)
    assert right.path in client.get(f"/public/{wrong.path}").text
    assert wrong.path in client.get(f"/public/{right.path}").text
    new, old = client.get("/public/releases.json").json()["results"]
    assert (new["corrects"], old["corrected_by"], old["texts"]) == (wrong.id, right.id, [])
    entries = feed_at(client, "/public/releases.atom").entries
    assert [each.title for each in entries] == ["Roads shut", "Corrected"]
    assert entries[0].updated == entries[1].updated


def test_words_stay_words_in_every_format(desk, client):
    words = '<b>&amp; "x" ]]> #strong[y] \x0b'
    release = desk.draft(title=words + "!", body=words + "!").publish()
    assert "<b>" not in client.get("/public/").text
    [entry] = feed_at(client, "/public/releases.atom").entries
    assert entry.title.startswith(words[:-1])
    assert "<b>" not in entry.content[0].value
    [sheet] = pages_of(client.get(f"/public/{release.path}print.pdf").content)
    assert words[:-2] in sheet


def test_empty_feeds_are_feeds_and_older_releases_are_a_page_on(desk, client, monkeypatch):
    for name in ["releases.atom", "alerts.atom"]:
        assert feed_at(client, f"/public/{name}").entries == []
    monkeypatch.setattr("console.mac.information.public.views.PAGE_SIZE", 1)
    older = desk.draft().publish()
    desk.wait(minutes=1)
    desk.draft().publish()
    following = client.get(client.get("/public/releases.json").json()["next"]).json()
    assert ([each["id"] for each in following["results"]], following["next"]) == ([older.id], None)
    assert client.get("/public/?page=3").status_code == 404


def test_an_alert_in_force_stays_at_the_top(desk, client):
    alert = desk.evacuation().publish()
    desk.wait(minutes=1)
    later = desk.draft().publish()
    for first in [alert, later]:
        assert client.get("/public/releases.json").json()["results"][0]["id"] == first.id
        desk.wait(hours=12)


@pytest.mark.parametrize("word", ["x", "x\u200b", "x\u2063"])
def test_a_long_text_with_no_spaces_prints(desk, client, word):
    release = desk.draft(body=word * 10_000).publish()
    pages = pages_of(client.get(f"/public/{release.path}print.pdf").content)
    assert "".join(pages).count("x") == 10_000
