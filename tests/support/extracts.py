"""Small OpenStreetMap files, written as XML."""

from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.sax.saxutils import quoteattr

from django.core.files.uploadedfile import SimpleUploadedFile

from agencies.streets.loading.storing import load_streets
from core.access.actor import COMMAND_LINE


class Extract:
    """Points are (longitude, latitude). In a tag's key, two underscores stand for a colon."""

    def __init__(self, first_id=1, step=1):
        self.ids, self.points = count(first_id, step), {}
        self.nodes, self.ways, self.relations = [], [], []

    def node(self, point, **tags):
        if tags or point not in self.points:
            self.points[point] = next(self.ids)
            place = f'id="{self.points[point]}" lon="{point[0]}" lat="{point[1]}"'
            self.nodes.append(f"<node {place}>{_tags(tags)}</node>")
        return self.points[point]

    def way(self, *points, **tags):
        """A point that is None is a node that the file lacks."""
        refs = "".join(f'<nd ref="{self.node(each) if each else 10**9}"/>' for each in points)
        self.ways.append(f'<way id="{(osm_id := next(self.ids))}">{refs}{_tags(tags)}</way>')
        return osm_id

    def road(self, name, *points, highway="residential", **tags):
        return self.way(*points, name=name, highway=highway, **tags)

    def square(self, west, south, side, **tags):
        east, north = west + side, south + side
        ring = [(west, south), (east, south), (east, north), (west, north), (west, south)]
        return self.way(*ring, **tags)

    def multipolygon(self, *ways, **tags):
        members = "".join(f'<member type="way" ref="{each}" role=""/>' for each in ways)
        content = members + _tags({"type": "multipolygon", **tags})
        self.relations.append(f'<relation id="{next(self.ids)}">{content}</relation>')

    def as_bytes(self):
        body = "\n".join([*self.nodes, *self.ways, *self.relations])
        return f'<?xml version="1.0"?>\n<osm version="0.6">\n{body}\n</osm>\n'.encode()


def _tags(tags):
    pairs = ((key.replace("__", ":"), quoteattr(value)) for key, value in tags.items())
    return "".join(f'<tag k="{key}" v={value}/>' for key, value in pairs)


def village(west=0.5, south=0.5, first_id=1):
    """Two streets that cross, in the cast's county unless it is put elsewhere."""
    extract, middle = Extract(first_id), (west + 0.004, south + 0.004)
    extract.road("Mill Street", (west, middle[1]), middle, (west + 0.008, middle[1]))
    extract.road("Oak Avenue", (middle[0], south), middle, (middle[0], south + 0.008))
    return extract


def load(content, name="streets.osm", **options):
    with TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content if isinstance(content, bytes) else content.as_bytes())
        return load_streets(actor=COMMAND_LINE, path=path, **options)


def send_file(caller, content, route="street-loads/", name="streets.osm", **fields):
    form = {"file": SimpleUploadedFile(name, content), **fields}
    headers = {"Authorization": f"Bearer {caller.token}"}
    return caller.http.client.post(f"/api/v1/{route}", form, headers=headers)
