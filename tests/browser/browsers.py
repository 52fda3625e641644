"""Real browsers, watched for errors and for requests to anywhere but the server under test."""

import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

PASSWORD = "a long enough phrase"
WHY = {"Reason": "For the drill"}
PHONE = {"viewport": {"width": 375, "height": 740}, "has_touch": True}
DESKTOP = {"viewport": {"width": 1366, "height": 900}}
# A name for this machine that the browser does not trust, as on a command post's network.
PLAIN_HTTP_HOST = "macs.test"
DISABLED_FEATURES = [
    # Chromium would spend a second drawing its address bar's menus for each new browser.
    "PreloadTopChromeWebUI",
    "SpareRendererForSitePerProcess",
    "WebUIOmniboxAimPopup",
    "WebUIOmniboxFullPopup",
    "WebUIOmniboxPopup",
    # This list replaces Playwright's own, so the rest is copied from there.
    "AimEnabled",
    "AvoidCorsURLLoaderRestartOnRedirect",
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose",
    "HttpsFirstBalancedModeAutoEnable",
    "HttpsUpgrades",
    "LensOverlay",
    "MediaRouter",
    "NetworkTimeServiceQuerying",
    "OptimizationHints",
    "PaintHolding",
    "PreconnectToSearch",
    "SuppressFullscreenFromUnfocusedView",
    "ThirdPartyStoragePartitioning",
]
FLAGS = [
    f"--disable-features={','.join(DISABLED_FEATURES)}",
    "--disable-gpu",
    f"--host-resolver-rules=MAP {PLAIN_HTTP_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
]
# What Chromium and htmx themselves report of a request that did not get through.
LINK_ERRORS = r"net::ERR_|WebSocket connection to|htmx:(sendError|afterRequest)"

expect.set_options(timeout=30_000)


class Browsers:
    def __init__(self, chromium):
        self.chromium, self.contexts, self.faults, self.expected = chromium, [], [], []

    def open(self, port, host="127.0.0.1", **options):
        """A page in a browser of its own, whose zone is not the incident's."""
        own = f"{host}:{port}"
        context = self.chromium.new_context(
            base_url=f"http://{own}", timezone_id="Asia/Tokyo", **DESKTOP | options
        )
        self.contexts.append(context)

        def check_destination(request):
            if not request.url.startswith("data:") and urlsplit(request.url).netloc != own:
                self.faults.append(f"A request left the server: {request.url}")

        def check_console(said):
            if said.type == "error":
                self.faults.append(f"{said.text} ({said.location['url']})")

        context.on("request", check_destination)
        context.on("page", lambda page: page.on("websocket", check_destination))
        context.on("console", check_console)
        context.on("weberror", lambda thrown: self.faults.append(f"Uncaught: {thrown.error}"))
        return context.new_page()

    def expect_errors(self, pattern):
        """For a test that breaks the link or is refused on purpose, which Chromium reports."""
        self.expected.append(pattern)

    def unexpected_faults(self):
        return [f for f in self.faults if not any(re.search(each, f) for each in self.expected)]

    def close(self):
        faults = self.unexpected_faults()
        for context in self.contexts:
            context.close()
        assert faults == [], faults


def sign_in(page, username, password=PASSWORD, then="/"):
    page.goto(f"/accounts/login/?next={then}")
    enter(page, {"Username": username, "Password": password})
    press(page, "Sign in")
    is_live(page)
    return page


def is_live(page):
    expect(page.locator("#link-state")).to_have_text("Live")


def visit(page, address):
    page.goto(address)
    is_live(page)


def field(within, label):
    pattern = re.compile(rf"^\s*{re.escape(label)}\s*$")
    return within.get_by_label(pattern).filter(visible=True).first


def enter(within, values):
    """Fill fields by their labels. A value in a list is chosen from the suggestions."""
    for label, value in values.items():
        control = field(within, label)
        if isinstance(value, bool):
            control.set_checked(value)
        elif isinstance(value, dict):
            control.set_input_files(value)
        elif isinstance(value, list):
            control.fill(value[0][:-1])
            within.get_by_role("listbox").get_by_role("option", name=value[0]).first.click()
        elif control.evaluate("node => node.tagName") == "SELECT":
            control.select_option(label=value)
        else:
            control.fill(value)


def click_corner(within, x, y):
    """Add a point to a drawing."""
    shown = within.locator(".map")
    shown.hover(position={"x": x, "y": y})
    shown.click(position={"x": x, "y": y}, delay=60)
    # Leaflet.draw ignores clicks until a timer of 50 ms has run, however busy the page is.
    shown.evaluate("() => new Promise((resolve) => setTimeout(resolve, 80))")


def press(within, name):
    within.get_by_role("button", name=name, exact=True).first.click()


def row(page, text):
    """The innermost row or card with this text."""
    return page.locator("[id^=row-], [id^=card-]", has_text=text).last


def act(within, button, values=None):
    """Press a button, fill in the dialog that opens, send it, and see it accepted."""
    page = getattr(within, "page", within)
    _reach(within, button)
    dialog = page.locator("#question[open], #dialog[open]:has(form.form)").last
    enter(dialog, values or {})
    form = dialog.locator("form").element_handle()
    leads_on = form.get_attribute("data-then")
    if leads_on:
        with page.expect_navigation():
            dialog.locator(".buttons button").first.click()
    else:
        dialog.locator(".buttons button").first.click()
        expect(dialog.locator("form")).to_have_count(0)


def secret_shown(page):
    secret = page.locator("#secret").input_value()
    press(page.locator("#dialog"), "Close")
    return secret


def panel(page, title):
    return page.locator(".panel", has=page.locator("h2, summary", has_text=title)).first


def reveal_link(page, name):
    """Return a link, after opening the tabs' More or the main menu if it is folded away there."""
    link = page.get_by_role("link", name=name, exact=True)
    folded = page.get_by_role("link", name=name, exact=True, include_hidden=True)
    expect(folded.first).to_be_attached()
    if page.locator("#more-tabs:not([open])").filter(has=folded).count():
        page.locator("#more-tabs > summary").click()
    elif not link.count():
        press(page, "Menu")
    return link.first


def go(page, *links):
    """Follow links by their names. This is how a test opens a tab, wherever the tab is."""
    for name in links:
        link = reveal_link(page, name)
        with page.expect_navigation():
            link.click()
    expect(page.locator("#link-state")).to_have_text("Live")


def send_on_page(page, title, values):
    within = panel(page, title)
    if within.evaluate("node => node.open === false"):
        within.locator("summary").first.click()
    enter(within, values)
    within.locator(".buttons button").first.click()


def tap(within, button):
    """Press a button that acts at once, which may be folded away, and see it accepted."""
    page = getattr(within, "page", within)
    with page.expect_response(lambda reply: reply.request.method == "POST") as sent:
        _reach(within, button)
        if page.locator("#question[open]").count():
            page.locator("#question [value=yes]").click()
    assert sent.value.ok, sent.value.text()


def _reach(within, button):
    if hasattr(within, "page"):
        expect(within).to_be_visible()
        expect(
            within.get_by_role("button", name=button, exact=True, include_hidden=True).first
        ).to_be_attached()
        menu = within.locator(".more", has=within.page.get_by_text(button, exact=True))
        if menu.count():
            menu.first.locator("summary").click()
    press(within, button)


def sheet(page, button):
    """Open the dialog that holds all that can be done with one record."""
    dialog = page.locator("#dialog")
    expect(dialog).to_be_hidden()
    page.get_by_role("button", name=button).first.click()
    expect(dialog).to_be_visible()
    return dialog
