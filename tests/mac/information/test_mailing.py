import pytest
from django.utils import timezone

from core.outbox.sending import MAX_TRIES
from mac.information.mailing.sending import send_due_mail
from tests.support.information import DRAWN

RADIO, PAPER = "radio@example.org", "paper@example.org"


@pytest.fixture
def press(desk):
    made = {"jic": desk.open_jic(), "name": "Press", "addresses": [RADIO, PAPER, RADIO.upper()]}
    return desk.pio.post("mailing-lists/", **made)


def send(desk, **after):
    desk.wait(**after or {"minutes": 1})
    send_due_mail()
    latest = desk.pio.all("mailings/")[-1]
    return latest["waiting"], latest["delivered"], latest["failed"]


def test_each_address_gets_a_release_once_despite_a_failure(desk, press, mail):
    desk.pio.post("mailing-lists/", jic=press["jic"], name="Radio", addresses=[RADIO])
    desk.draft(kind="talking_points").publish()
    release = desk.evacuation().publish()
    mail.is_failing = True
    assert send(desk) == (2, 0, 0)
    assert "451" in desk.pio.all("mailings/")[0]["error"]
    mail.is_failing = False
    assert send(desk) == send(desk) == (0, 2, 0)
    assert sorted(each["To"].lower() for each in mail.received) == [PAPER, RADIO]
    for part in [
        "Leave Larch Hollow",
        "Orden de evacuación",
        "In effect until",
        f"/public/{release.path}",
    ]:
        assert part in mail.received[0].get_content()


def test_a_refused_address_fails_alone_and_can_be_tried_again(desk, press, mail):
    desk.draft(title="Roads\nBcc: other@example.org").publish()
    mail.unknown = {PAPER}
    assert send(desk) == (0, 1, 1)
    mailing = f"mailings/{desk.pio.all('mailings/')[0]['id']}/"
    deliveries = desk.pio.get(f"{mailing}deliveries/")["results"]
    assert [each["address"] for each in deliveries if each["status"] == "failed"] == [PAPER]
    mail.unknown = set()
    desk.pio.post(f"{mailing}retry/")
    assert send(desk) == (0, 2, 0)
    assert {each["Bcc"] for each in mail.received} == {None}


def test_with_no_mail_server_it_waits_a_day_and_says_why(desk, press):
    desk.draft().publish()
    counts = [send(desk, hours=1) for _ in range(MAX_TRIES)]
    assert counts[-2:] == [(2, 0, 0), (0, 0, 2)]
    assert "MACS_EMAIL_URL" in desk.pio.all("mailings/")[0]["error"]


def test_what_is_retracted_before_it_leaves_is_never_sent(desk, press, mail):
    desk.draft().publish().do("retract", reason="Wrong road")
    assert (send(desk), mail.received) == ((0, 0, 0), [])


def test_whoever_had_the_wrong_words_is_told_even_after_leaving_the_list(desk, press, mail):
    release = desk.draft().publish()
    send(desk)
    desk.pio.post(f"mailing-lists/{press['id']}/change-addresses/", remove=[PAPER])
    correction = release.correct().publish()
    send(desk)
    correction.do("retract", reason="Kept from the press")
    send(desk)
    told = [each for each in mail.received if each["To"] == PAPER]
    marks = ["", "CORRECTION: ", "RETRACTED: "]
    assert [each["Subject"] for each in told] == [f"{mark}Roads shut" for mark in marks]
    assert "Kept from" not in told[-1].get_content()


def test_a_retraction_repeats_only_a_headline_that_was_delivered(desk, press, mail):
    had = desk.draft(title="Had").publish()
    send(desk)
    mail.is_failing = True
    correction, other = had.correct(), desk.draft(title="Never had").publish()
    correction.edit(title="Never had")
    correction.publish()
    send(desk)
    for each in [correction, other]:
        each.do("retract", reason="Wrong")
    mail.is_failing = False
    send(desk)
    subjects = {each["Subject"] for each in mail.received}
    assert subjects == {"Had", "RETRACTED: Had", "RETRACTED: a release"}


def test_an_alert_that_expired_while_it_waited_is_not_sent(desk, press, mail):
    desk.evacuation().publish()
    assert (send(desk, hours=13), mail.received) == ((0, 0, 0), [])


def test_a_list_gets_only_its_kinds_and_an_exercise_only_by_asking(drill, mail):
    jic = drill.open_jic()
    drill.pio.post("mailing-lists/", jic=jic, name="Press", addresses=[PAPER])
    players = {"addresses": [RADIO], "kinds": ["advisory"], "takes_exercises": True}
    drill.pio.post("mailing-lists/", jic=jic, name="Players", **players)
    for kind in ["news_release", "advisory"]:
        drill.draft(kind=kind).publish()
    send(drill)
    [email] = mail.received
    assert (email["To"], email["Subject"]) == (RADIO, "EXERCISE: Roads shut")


def test_a_last_release_is_mailed_after_the_center_stands_down(desk, press, mail):
    desk.draft().publish()
    desk.pio.post(f"jics/{press['jic']}/stand-down/")
    assert send(desk) == (0, 2, 0)


def test_each_language_of_an_email_has_none_of_our_english(drill, mail):
    players = {"addresses": [RADIO], "takes_exercises": True}
    drill.pio.post("mailing-lists/", jic=drill.open_jic(), name="Players", **players)
    release = drill.draft(language="es", title="Salga", body="Salga ya.")
    release.do("set-alert", event="EVI", **DRAWN | {"area_description": "Zones 4 and 5"})
    release.publish()
    send(drill)
    correction = release.correct().publish()
    send(drill)
    correction.do("retract", reason="Wrong")
    send(drill)
    marks = ["", "CORRECCIÓN: ", "RETIRADO: "]
    assert [each["Subject"] for each in mail.received] == [f"SIMULACRO: {m}Salga" for m in marks]
    words = " ".join(each.get_content() for each in mail.received)
    assert "Zona: Zonas 4 y 5. Vigente hasta el 20" in words
    english = ["EXERCISE", "Area", "until", "our release", f"{timezone.now():%b} "]
    assert [each for each in english if each in words] == []


def test_a_phone_number_keeps_its_order_in_right_to_left_text(desk, press, mail):
    release = desk.draft(body="Call 530-555-0199.")
    release.do("translate", language="ar", title="اتصل", body="اتصل 530-555-0142 example.gov/fire")
    release.publish()
    send(desk)
    text = mail.received[0].get_content()
    assert "\u2066530-555-0142\u2069 example.gov/fire" in text
    assert "Call 530-555-0199." in text
