from base64 import b64encode
from io import BytesIO

from PIL import Image

from tests.support.public_site import page_at, picture, upload_seal, words_in


def heading(path=""):
    return words_in(page_at(path).find(".//h1"))


def test_the_site_names_its_county_with_nothing_set_up(cast, client, clock):
    admin = cast.admin
    assert heading() == "Emergency information"
    eoc = admin.post("eocs/", name="Valley EOC")["id"]
    clock.shift(60)
    assert heading() == "Valley EOC Emergency information"
    admin.post(f"eocs/{eoc}/add-jurisdiction/", jurisdiction=cast.county)
    clock.shift(60)
    county = admin.get(f"jurisdictions/{cast.county}/")["name"]
    assert heading("?lang=es") == f"{county} Información de emergencia"
    assert client.get("/public/seal.png").status_code == 404

    admin.post("public-sites/configure/", name="Alder <b>Ready</b>")
    admin.post("public-sites/configure/", phone="(530) 555-0142")
    assert heading() == "Alder <b>Ready</b> Emergency information"
    assert page_at().xpath("//header//a[starts-with(@href, 'tel:')]/@href") == ["tel:5305550142"]
    assert "Alder &lt;b&gt;Ready" in client.get("/public/releases.atom").text
    admin.post("public-sites/configure/", name="")
    assert heading().startswith(county)
    assert [each["phone"] for each in cast.member.all("public-sites/")] == ["(530) 555-0142"]

    assert admin.refused("public-sites/configure/", phone="ask us") == "invalid"
    assert cast.member.refused("public-sites/configure/", name="Mine") == "forbidden"


def test_a_seal_is_redrawn_small_and_keeps_nothing_but_the_picture(cast, client):
    admin, exif = cast.admin, Image.Exif()
    exif[0x010E] = "Taken at my home"
    upload_seal(admin, picture(Image.new("CMYK", (3000, 2000), "red"), "JPEG", exif=exif))
    [first] = page_at().xpath("//header//img/@src")
    seal = client.get(first)
    assert (seal["Content-Type"], b"my home" in seal.content) == ("image/png", False)
    assert Image.open(BytesIO(seal.content)).size == (128, 128)

    upload_seal(admin)
    [second] = page_at().xpath("//header//img/@src")
    assert second != first
    assert len(client.get(second).content) < 15_000

    whole = picture(Image.effect_noise((200, 200), 90))
    for content in [b"<svg onload='alert(1)'/>", whole[:300]]:
        sent = b64encode(content).decode()
        assert admin.refused("public-sites/set-seal/", content=sent) == "invalid"
    assert cast.member.refused("public-sites/remove-seal/") == "forbidden"
    assert page_at().xpath("//header//img/@src") == [second]
    admin.post("public-sites/remove-seal/")
    assert client.get(second).status_code == 404
