from console.administration.setup.links import first_run_path


def test_the_link_creates_one_administrator(client, db):
    link = first_run_path()
    assert client.get("/setup/guess/").status_code == 404

    def submit(password, again):
        details = {"name": "Chief", "username": "admin"}
        return client.post(link, details | {"password": password, "password_again": again}).text

    assert "too short" in submit("short", "short")
    assert "do not match" in submit("a long enough phrase", "a long enough phase")
    submit("a long enough phrase", "a long enough phrase")
    assert client.get("/api/v1/accounts/me/").json()["is_admin"]
    assert client.get(link).status_code == 404


def test_the_guided_setup_can_be_left_and_resumed(client, db):
    passwords = dict.fromkeys(["password", "password_again"], "a long enough phrase")
    created = client.post(first_run_path(), {"name": "Chief", "username": "admin", **passwords})
    assert created.url == "/setup/"

    def send(path, **body):
        return client.post(f"/api/v1/eocs/{path}/", body, "application/json").json()["id"]

    eoc = send("set-up", county="41045")
    assert "Continue the guided setup" in client.get("/").text
    assert f"/setup/{eoc}/eoc/" in client.get("/setup/").text
    assert "America/Boise and America/Los_Angeles" in client.get(f"/setup/{eoc}/eoc/").text
    send(f"{eoc}/add-usual-agencies")
    assert f"/setup/{eoc}/colleagues/" in client.get("/setup/").text
    send(f"{eoc}/invite-colleagues", colleagues="Ana Ruiz <ana+eoc@example.org>")
    assert f"/setup/{eoc}/invitations/" in client.get("/setup/").text
    assert "mailto:ana%2Beoc@example.org?" in client.get(f"/setup/{eoc}/invitations/").text
    assert "Continue the guided setup" not in client.get("/").text
