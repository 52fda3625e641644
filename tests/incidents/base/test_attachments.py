from base64 import b64encode

import pytest

from incidents.base.attachments.actions import MAX_BYTES
from tests.core.tables.test_reading import archive, xlsx
from tests.support.cast import id_in
from tests.support.planning import blank_pdf


def attach(cast, content, title="Map"):
    return cast.add("attachments", title=title, content=b64encode(content).decode())


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (blank_pdf(), "Map.pdf"),
        (xlsx(Units=[["E1"]]), "Map.xlsx"),
        (archive({"doc.kml": "<kml/>"}), "Map.kmz"),
        (b"<?xml version='1.0'?><kml><script>alert(1)</script></kml>", "Map.kml"),
        (b"Notes <script>alert(1)</script>", "Map.txt"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_file_comes_back_whole_and_only_as_a_download(cast, content, name):
    reply = cast.member.send("GET", f"{attach(cast, content)}content/")
    assert (reply.content, reply["Content-Type"]) == (content, "application/octet-stream")
    assert reply["Content-Disposition"] == f'attachment; filename="{name}"'
    assert reply["X-Content-Type-Options"] == "nosniff"
    assert "sandbox" in reply["Content-Security-Policy"]


def test_pages_programs_and_large_files_are_refused(cast):
    for content, code in [
        (b"<html><script>alert(1)</script>", "invalid"),
        (b"<svg onload='alert(1)'/>", "invalid"),
        (b"MZ\x90\0", "invalid"),
        (archive({"word/document.xml": "", "word/vbaProject.bin": ""}), "invalid"),
        (b"", "invalid"),
        (b"a" * (MAX_BYTES + 1), "too_large"),
    ]:
        body = {"incident": cast.incident, "title": "Map", "content": b64encode(content).decode()}
        assert cast.commander.refused("attachments/", **body) == code


def test_a_releases_attachment_is_approved_with_it_and_public_only_while_it_is(cast, client):
    chief, content = cast.commander, blank_pdf()
    file, other = id_in(attach(cast, content)), id_in(attach(cast, content, "Not for the public"))
    release = cast.add("releases", title="Roads shut", body="See the map.")
    public = f"/public/{release}attachments/{file}/"
    chief.post(f"{release}approve/", version=1)
    assert chief.post(f"{release}enclose/", attachment=file)["version"] == 2
    assert chief.refused(f"{release}publish/") == "approval_required"
    chief.post(f"{release}approve/", version=2)
    assert client.get(public).status_code == 404

    chief.post(f"{release}publish/")
    assert public in client.get("/public/").text
    [shown] = client.get("/public/releases.json").json()["results"][0]["attachments"]
    assert client.get(shown["url"]).content == content
    assert client.get(public.replace(file, other)).status_code == 404
    assert chief.refused(f"{release}enclose/", attachment=other) == "already_published"
    chief.post(f"{release}retract/", reason="The wrong map")
    assert (client.get(public).status_code, public in client.get("/public/").text) == (404, False)


def test_a_release_takes_no_struck_or_unprintable_file_and_its_title_is_checked(cast):
    release, struck = cast.add("releases", title="News", body="More."), attach(cast, blank_pdf())
    assert cast.member.refused(f"{struck}strike/", reason="Not mine") == "forbidden"
    cast.commander.post(f"{struck}strike/", reason="It shows a patient")
    assert cast.commander.send("GET", f"{struck}content/").status_code == 404
    for file, code in [(struck, "struck"), (attach(cast, b"Notes"), "invalid")]:
        assert cast.commander.refused(f"{release}enclose/", attachment=id_in(file)) == code
    telling = id_in(attach(cast, blank_pdf(), "Where the arson began"))
    assert cast.commander.post(f"{release}enclose/", attachment=telling)["uncleared"] == ["Cause"]
