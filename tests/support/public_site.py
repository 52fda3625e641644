"""A few streets across the zones of Cedar County, and a resident who reads the public site."""

from base64 import b64encode
from io import BytesIO

from django.test import Client
from lxml import html
from PIL import Image

ROADS = {
    "Mill Road": [(40.21, round(-120.62 + step / 500, 3)) for step in range(85)],
    "Oak Street": [(40.205, -120.595), (40.205, -120.585)],
    "Oak Avenue": [(40.3, -120.455), (40.3, -120.445)],
    "County Line Road": [(40.5, -121.06), (40.5, -121.04)],
}
HOUSES = [
    ("100", "Mill Road", 40.2101, -120.59),  # In zone A
    ("200", "Mill Road", 40.2101, -120.57),  # In zone B
    ("300", "Mill Road", 40.2101, -120.55),  # In zone C
    ("390", "Mill Road", 40.2101, -120.5395),  # In zone D, a few steps from C
    ("400", "Mill Road", 40.2101, -120.525),  # In zone D
    ("900", "Mill Road", 40.2101, -120.46),  # In no zone
    ("7", "Oak Street", 40.2051, -120.59),
    ("7", "Oak Avenue", 40.3001, -120.45),
    ("1", "County Line Road", 40.5001, -121.05),  # In the next county
]


def write_extract(folder):
    nodes, ways = [], []

    def node(latitude, longitude, tags=""):
        nodes.append(
            f'<node id="{len(nodes) + 1}" lat="{latitude}" lon="{longitude}">{tags}</node>'
        )
        return f'<nd ref="{len(nodes)}"/>'

    for id, (name, points) in enumerate(ROADS.items(), 1):
        tags = f'<tag k="highway" v="secondary"/><tag k="name" v="{name}"/>'
        ways.append(f'<way id="{id}">{"".join(node(*each) for each in points)}{tags}</way>')
    for number, street, *point in HOUSES:
        node(*point, f'<tag k="addr:housenumber" v="{number}"/><tag k="addr:street" v="{street}"/>')
    node(40.21, -120.57, '<tag k="place" v="town"/><tag k="name" v="Milltown"/>')
    path = folder / "cedar.osm"
    path.write_text(f'<?xml version="1.0"?><osm version="0.6">{"".join(nodes + ways)}</osm>')
    return path


def picture(image, kind="PNG", **options):
    image.save(written := BytesIO(), kind, **options)
    return written.getvalue()


def upload_seal(admin, content=None):
    """The default is noise, which is the hardest picture to make small."""
    bands = [Image.effect_noise((128, 128), 90) for _ in "RGB"]
    content = content or picture(Image.merge("RGB", bands))
    return admin.post("public-sites/set-seal/", content=b64encode(content).decode())


def page_at(path="", **options):
    reply = Client().get(f"/public/{path}", **options)
    assert reply.status_code == 200
    return html.fromstring(reply.text)


def words_in(element):
    return " ".join(element.text_content().split())


def pinned(path=""):
    return [words_in(each) for each in page_at(path).xpath("//*[@class='in-effect']//h2")]


def ask(address, path="lookup/", **more):
    """Return the words of the answer."""
    reply = Client(enforce_csrf_checks=True).post(f"/public/{path}", {"address": address, **more})
    assert reply.status_code == 200
    return words_in(html.fromstring(reply.text).find_class("answer")[0])
