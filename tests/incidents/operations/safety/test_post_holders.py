"""A PAR counts everyone who holds a post, with or without a check-in."""

import pytest
from django.test import Client

from core.accounts.models import Account


class Posts:
    """The member is safety officer, and a captain has the roof. Only the engine is checked in."""

    def __init__(self, fire):
        self.fire, self.member = fire, fire.cast.member
        self.safety = fire.add("appointments", position="safety_officer", person=self.member.person)
        self.captain = fire.person("Captain 7")
        self.roof = fire.element("division_supervisor", "Roof", leader=self.captain)
        self.engine = fire.unit("Engine 1", element=self.roof)
        self.evacuation = fire.add("emergencies", kind="evacuation")
        self.roll_call = fire.board["roll_call"]["id"]
        fire.answer(check_in=self.engine)

    @property
    def awaited(self):
        holders = self.fire.board["roll_call"]["post_holders"]
        return [each["name"] for each in holders if not each["answered_at"]]


@pytest.fixture
def fire(start):
    return start()


@pytest.fixture
def posts(fire):
    return Posts(fire)


def test_one_engines_answer_does_not_complete_an_evacuation(fire, posts, cast):
    assert posts.awaited == ["commander", "member", "Captain 7"]
    assert fire.board["roll_call"]["unanswered"] == 3
    fire.answer(cast.member)
    fire.answer(element=posts.roof)
    assert posts.awaited == ["commander"]
    assert fire.answer(person=cast.commander.person)["outcome"] == "complete"


def test_a_commander_who_runs_the_par_has_answered_it(fire, cast):
    engine = fire.unit("Engine 1")
    fire.add("roll-calls", cast.commander)
    assert fire.answer(check_in=engine)["outcome"] == "complete"
    fire.add("roll-calls")
    assert fire.answer(cast.commander, check_in=engine)["outcome"] == "complete"
    fire.add("emergencies", cast.commander, kind="mayday")
    assert fire.board["roll_call"]["unanswered"] == 2


def test_someone_with_a_check_in_is_counted_once(fire, cast):
    engine = fire.unit("Engine 1", crew=["commander", "Driver"])
    fire.add("check-ins", person=cast.member.person)
    fire.add("appointments", position="safety_officer", person=cast.member.person)
    roll_call = fire.add("roll-calls")
    assert fire.board["roll_call"]["unanswered"] == 2
    alone = {"person": cast.commander.person}
    assert fire.refuses_to("roll-calls", roll_call, "answer", **alone) == "invalid"
    own = fire.answer(cast.member)
    assert (own["unanswered"], own["post_holders"]) == (1, [])
    fire.act("check-ins", fire.all("roll-call-answers")[0]["check_in"], "release")
    assert fire.answer(check_in=engine)["outcome"] == "complete"


def test_who_may_answer_for_a_post_holder(fire, posts, cast):
    clerk, director = (cast.admin.enroll(name, cast.agency) for name in ["clerk", "director"])
    branch = fire.element("branch_director", "1", leader=director.person)
    fire.dispatch.patch(f"elements/{posts.roof}/", parent=branch)
    answer = ("roll-calls", posts.roll_call, "answer")
    assert fire.refuses_to(*answer, clerk, person=posts.captain) == "forbidden"
    assert fire.refuses_to(*answer, director, person=cast.member.person) == "forbidden"
    for said in [{}, {"person": clerk.person}, {"person": posts.captain, "present": 0}]:
        assert fire.refuses_to(*answer, **said) == "invalid"
    assert fire.refuses_to(*answer, person=posts.captain, element=posts.roof) == "invalid"
    fire.act(*answer, director, person=posts.captain)
    assert posts.awaited == ["commander", "member", "director"]


def test_losing_a_post_is_no_answer(fire, posts, cast):
    fire.add("appointments", element=posts.roof, name="Captain 8", relieve_holder=True)
    lost = {"reason": "No reply", "name": "Chief 2", "has_arrived": True}
    fire.act("commanders", fire.commander["id"], "assume", **lost)
    cast.admin.patch(f"people/{cast.member.person}/", is_active=False)
    fire.add("emergencies", kind="retreat")
    assert posts.awaited == ["commander", "member", "Captain 7", "Captain 8"]


@pytest.mark.parametrize("is_elsewhere", [False, True])
def test_a_post_holder_is_reported_missing(fire, posts, cast, is_elsewhere):
    if is_elsewhere:
        cast.add("check-ins", person=posts.captain)
    fire.act("roll-calls", posts.roll_call, "report-missing", person=posts.captain)
    if is_elsewhere:
        assert "Captain 7 is missing" in fire.board["emergencies"][-1]["message"]
        return
    [missing] = fire.board["missing_persons"]
    assert (missing["name"], "Roof" in missing["assignment"]) == ("Captain 7", True)
    fire.answer(cast.member)
    assert fire.answer(cast.commander)["outcome"] == ""
    fire.find_everyone()
    assert fire.board["roll_call"] is None


def test_a_complex_counts_each_person_once_and_a_part_counts_its_leader(start, fire, cast):
    other = start(command=False)
    other.do("establish-command", name="Captain 9")
    whole = fire.do("form-complex", name="Mill Complex", incidents=[other.id])["id"]
    other.add("roll-calls")
    assert [each["name"] for each in other.board["roll_call"]["post_holders"]] == ["Captain 9"]
    sent = fire.dispatch.post("roll-calls/", incident=whole)
    assert ([each["name"] for each in sent["post_holders"]], sent["unanswered"]) == (
        ["commander"],
        2,
    )


def test_the_console_offers_each_answer_to_those_who_may_give_it(fire, posts, cast):
    def shown_to(caller):
        client = Client()
        client.force_login(Account.objects.get(pk=caller.account))
        page = client.get(f"/incidents/{fire.id}/safety/").content.decode()
        return "Captain 7" in page, page.count("Accounted for")

    assert shown_to(fire.dispatch) == (True, 3)
    assert shown_to(cast.admin.enroll("clerk", cast.agency)) == (True, 0)
