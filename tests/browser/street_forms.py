"""Loading and removing streets, for test_every_form."""

from playwright.sync_api import expect

from tests.browser.browsers import act, go, panel, press, row
from tests.support.extracts import village


def choose(page, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.get_by_label("OpenStreetMap file").set_input_files(file)


def send_all(page):
    """The installation must have a boundary, and none near the village."""
    go(page, "Administration", "Streets")
    # Padding makes the file take three parts.
    choose(page, "far.osm", village(west=100).as_bytes() + b" " * 2_500_000)
    expect(row(page, "far.osm")).to_contain_text("no roads within 10 miles", timeout=30_000)
    press(page, "Load the whole file")
    expect(panel(page, "Loaded streets")).to_contain_text("2 roads", timeout=30_000)
    expect(page.locator("#map .leaflet-tile-loaded").first).to_be_visible()
    expect(page.locator("#map")).to_contain_text("OpenStreetMap")
    page.emulate_media(color_scheme="dark")
    expect(page.locator("#map .leaflet-tile-loaded[src*='/dark/']").first).to_be_visible()
    page.emulate_media(color_scheme="light")
    act(row(page, "far.osm"), "Remove")
    expect(page.locator("#map .leaflet-tile")).to_have_count(0)
