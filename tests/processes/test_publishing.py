import json
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from tests.processes.installation import eventually
from tests.support.client import from_now
from tests.support.information import cap
from tests.support.servers import MailServer, WebServer


def take_command(installation):
    admin = installation.administrator(installation.serve())
    agency = admin.post("agencies/", name="Alder Fire", code="AF")["id"]
    chief = admin.enroll("chief", agency)
    fire = chief.post("incidents/", name="Ridge", agency=agency)["id"]
    chief.post(f"incidents/{fire}/establish-command/")
    return admin, chief, fire


def approved(chief, fire):
    release = chief.post("releases/", incident=fire, title="Roads shut", body="Approved.")
    chief.post(f"releases/{release['id']}/approve/", version=1)
    return f"releases/{release['id']}/"


def test_when_publishing_races_an_edit_only_approved_words_go_out(installation):
    _, chief, fire = take_command(installation)
    together = Barrier(2)

    def send(request):
        together.wait()
        return chief.send(*request).json().get("code", "won")

    for _ in range(25):
        release = approved(chief, fire)
        racing = [("POST", f"{release}publish/", {}), ("PATCH", release, {"body": "Unapproved."})]
        with ThreadPoolExecutor(2) as racers:
            outcome = list(racers.map(send, racing))
        after = chief.get(release)
        assert (outcome, after["status"], after["body"]) in [
            (["won", "already_published"], "published", "Approved."),
            (["approval_required", "won"], "draft", "Unapproved."),
        ]


def test_the_schedule_publishes_mails_calls_and_polls(installation):
    """In the cluster, that is Celery's beat and two workers on Redis."""
    with MailServer() as mail, WebServer() as web:
        installation.environment |= {
            "MACS_ALLOWED_NETWORKS": "127.0.0.1",
            "MACS_EMAIL_URL": f"smtp://127.0.0.1:{mail.port}",
            "MACS_PUBLIC_URL": "http://127.0.0.1",
        }
        web.pages["/feed"], web.status = cap("a"), 503
        admin, chief, fire = take_command(installation)
        admin.post("alert-feeds/", name="Weather", url=f"{web.url}/feed")
        chief.post("webhooks/", url=web.url)
        jic = chief.post("jics/", name="JIC", incidents=[fire])["id"]
        addresses = [f"desk{number}@example.org" for number in range(30)]
        chief.post("mailing-lists/", jic=jic, name="Press", addresses=addresses)
        chief.post(f"{approved(chief, fire)}schedule/", publish_at=from_now(seconds=3))
        for command in ["worker", "worker", "beat"] if installation.database_url else []:
            installation.start(command)

        eventually(lambda: web.posted)
        web.status = 200
        eventually(lambda: web.posted[-1][0] == 200)
        eventually(lambda: chief.all("mailings/")[0]["delivered"] == 30)
        eventually(lambda: chief.all("received-alerts/"))
        assert sorted(each["To"] for each in mail.received) == sorted(addresses)
        assert json.loads(web.posted[-1][1])["type"] == "release.published"
        assert "Approved." in chief.http.get("/public/").text
