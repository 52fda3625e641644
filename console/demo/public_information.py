"""The Ridge Fire's information center, with a template and a release awaiting approval."""

from console.demo.cast import Agencies, Cast, hours_from_now
from core.access.actor import Actor
from incidents.base.incident.models import Incident
from incidents.planning.meetings.actions import schedule_meeting
from mac.information.alerts.cap import cap_time
from mac.information.inquiries.actions import log_inquiry, log_rumor
from mac.information.jic import actions as jics
from mac.information.received_alerts.actions import upload_alerts
from mac.information.releases.actions import approving, drafting, reviewing
from mac.information.releases.models import Release

RED_FLAG = """<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
<identifier>demo-1</identifier><sender>weather@tamarack.example</sender><sent>{sent}</sent>
<status>Exercise</status><msgType>Alert</msgType><scope>Public</scope>
<info><category>Met</category><event>Red Flag Warning</event><urgency>Expected</urgency>
<severity>Severe</severity><certainty>Likely</certainty><expires>{expires}</expires>
<senderName>Tamarack Weather Office (fictional)</senderName>
<headline>Strong wind and dry air until tomorrow</headline>
<description>Southwest wind gusting to 40 mph, with humidity under 10%.</description>
<area><areaDesc>The river valley</areaDesc>
<polygon>40.05,-120.25 40.45,-120.15 40.45,-119.8 40.05,-119.85 40.05,-120.25</polygon></area>
</info></alert>"""


def play(admin: Actor, cast: Cast, agencies: Agencies, fire: Incident) -> None:
    pio = cast["pio"]
    jic = jics.open_jic(actor=pio, name="Ridge Joint Information Center", incidents=[fire])
    school = jics.open_site(actor=pio, jic=jic, name="Shelter desk", location="Millbrook School")
    for code, name in [("BRF", "Lou Tran"), ("TFS", "Ada Kerr"), ("ALS", "Max Oyelaran")]:
        jics.add_member(actor=pio, jic=jic, name=name, agency=agencies[code], site=school)
    shelter = _open_the_shelter(cast, agencies, fire)
    ready = drafting.draft_release(
        actor=pio, incident=fire, standard="evacuation_warning", is_template=True
    )
    _approve(cast, ready)

    question = "Is the substation going to hold? We go on air at the top of the hour."
    log_inquiry(
        actor=pio, jic=jic, outlet="Radio Tamarack", question=question, due_at=hours_from_now(1)
    )
    log_rumor(
        actor=pio,
        jic=jic,
        text="The shelter turns pets away.",
        source="Social media",
        release=shelter,
    )
    schedule_meeting(
        actor=pio,
        scope=jic,
        title="Press briefing",
        starts_at=hours_from_now(4),
        location="Fairgrounds",
    )
    sent, expires = (cap_time(hours_from_now(hours), fire.time_zone) for hours in (-1, 24))
    upload_alerts(actor=admin, content=RED_FLAG.format(sent=sent, expires=expires).encode())


def _approve(
    cast: Cast, release: Release, by: tuple[str, ...] = ("commander", "commander2")
) -> None:
    approving.submit_release(actor=cast["pio"], release=release)
    for commander in by:
        approving.approve(actor=cast[commander], release=release, version=release.version)


def _open_the_shelter(cast: Cast, agencies: Agencies, fire: Incident) -> Release:
    pio = cast["pio"]
    shelter = drafting.draft_release(
        actor=pio,
        incident=fire,
        kind="shelter_notice",
        title="Shelter open at Millbrook School",
        body="This is an exercise. Millbrook School has 80 beds. Bring your medicines.",
    )
    approving.request_changes(
        actor=cast["commander2"], release=shelter, version=1, comment="Say whether pets may come."
    )
    drafting.revise_release(
        actor=pio,
        release=shelter,
        body="This is an exercise. Millbrook School has 150 beds and hot meals. Bring your "
        "medicines. Pets are welcome on a leash or in a carrier.",
    )
    review = reviewing.ask_for_review(actor=pio, release=shelter, agency=agencies["ALS"])
    reviewing.answer_review(
        actor=pio, agency_review=review, version=2, status="agrees", answered_by="Max Oyelaran"
    )
    _approve(cast, shelter, by=("commander",))
    return shelter
