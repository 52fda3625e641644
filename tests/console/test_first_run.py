from console.setup.links import first_run_path


def test_the_link_creates_one_administrator(client, db):
    link = first_run_path()
    assert client.get("/setup/guess/").status_code == 404
    assert "too short" in client.post(link, {"username": "admin", "password": "short"}).text
    client.post(link, {"username": "admin", "password": "a long enough phrase"})
    assert client.get("/api/v1/accounts/me/").json()["is_admin"]
    assert client.get(link).status_code == 404
