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
