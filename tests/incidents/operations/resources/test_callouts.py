import re
from datetime import datetime, timedelta

import pytest

from incidents.operations.resources.callouts.email import send_due_emails


@pytest.fixture
def chief(cast):
    person = {"agency": cast.other_agency, "name": "Chief 9", "email": "chief@example.org"}
    return cast.admin.post("people/", **person)["id"]


def test_an_officer_is_emailed_once_despite_a_failure_and_answers_by_the_link(
    start, mail, chief, client
):
    fire = start(nature="exercise")
    fire.dispatch.patch(f"incidents/{fire.id}/", name="Mill\nBcc: other@example.org")
    call = fire.add("call-outs", people=[chief], message="Staging", report_to="North gate")
    mail.is_failing = True
    send_due_emails()
    assert fire.all("call-out-answers")[0]["email"] == "queued"
    mail.is_failing = False
    for _ in range(2):
        fire.wait(2)
        send_due_emails()

    [email] = mail.received
    assert (email["To"], email["Bcc"]) == ("chief@example.org", None)
    assert email["Subject"].startswith("EXERCISE: Call-out")
    link = re.search(r"/answer/\w+/", email.get_content()).group()
    # Mail scanners open links, so opening one answers nothing.
    assert "North gate" in client.get(link).text
    assert fire.all("call-out-answers")[0]["status"] == "waiting"
    client.post(link, {"minutes": "15"})
    [answer] = fire.all("call-out-answers")
    assert (answer["email"], answer["status"]) == ("sent", "coming")
    assert "Enter a length of time" in client.post(link, {"minutes": "1:30"}).text
    client.post(link, {"minutes": " 1 hr 30 min "})
    [later] = fire.all("call-out-answers")
    delay = datetime.fromisoformat(later["arrives_at"]) - datetime.fromisoformat(
        answer["arrives_at"]
    )
    assert round(delay / timedelta(minutes=1)) == 75
    client.post(link, {"cannot_come": "1"})
    assert fire.all("call-out-answers")[0]["status"] == "unavailable"
    fire.act("call-outs", call, "end")
    assert client.get(link).status_code == 404


def test_command_sees_when_email_has_failed_for_good(start, mail, chief):
    fire, mail.is_failing = start(), True
    fire.add("call-outs", people=[chief])
    for _ in range(10):
        send_due_emails()
        fire.wait(2)
    assert fire.all("call-out-answers")[0]["email"] == "failed"


def test_someone_called_sees_the_incident_and_answers_only_for_themselves(start, cast, chief):
    fire = start()
    call = fire.add("call-outs", people=[cast.outsider.person, chief])
    own, other = (each["id"] for each in cast.outsider.all("call-out-answers/"))
    assert fire.act("call-out-answers", own, "answer", cast.outsider, minutes=5)["arrives_at"]
    assert fire.refuses_to("call-out-answers", other, "answer", cast.outsider) == "forbidden"
    fire.act("call-outs", call, "end")
    assert cast.outsider.all("incidents/") == []
