"""A prepared query gives what the ORM gives, whatever values it was first run with."""

from datetime import timedelta

import pytest
from django.db.models import Exists, OuterRef
from django.utils import timezone

from agencies.directory.models import Agency
from agencies.people.models import Person
from core.prepared import fetch
from incidents.base.incident.models import Incident
from incidents.operations.resources.check_ins.models import CheckIn


def by_record(incident):
    return CheckIn.objects.filter(incident=incident).select_related("agency", "element", "resource")


def by_text_and_time(name, since):
    return Incident.objects.filter(name=name, started_at__gt=since).values_list("id", "started_at")


def by_collection(ids):
    has_people = Exists(Person.objects.filter(agency=OuterRef("id")))
    return (
        Agency.objects.filter(has_people, id__in=ids).order_by("name").values_list("id", flat=True)
    )


def by_number_or_none(personnel):
    return CheckIn.objects.filter(personnel=personnel).values_list("crew", "name")


def contents(row):
    if not hasattr(row, "_meta"):
        return row
    related = {name: contents(each) for name, each in row._state.fields_cache.items()}
    return {each.attname: getattr(row, each.attname) for each in row._meta.fields} | related


def test_it_gives_what_the_orm_gives(cast):
    cast.add("check-ins", name="Engine 1", crew=["Ada", "Bo"])
    cast.add("check-ins", name="Engine 2")
    cast.commander.post("incidents/", name="Mill's", agency=cast.agency)
    now, ids = timezone.now(), list(Agency.objects.values_list("id", flat=True))
    for build, cases in {
        by_record: [[each] for each in Incident.objects.all()],
        by_text_and_time: [
            [n, now - timedelta(hours=h)] for n in ["Ridge", "Mill's"] for h in [1, -1]
        ],
        by_collection: [[ids[:1]], [ids[1:]], [set(ids)], [[]], [ids * 20]],
        by_number_or_none: [[2], [3], [None]],
    }.items():
        expected = [list(map(contents, build(*arguments))) for arguments in cases]
        assert [list(map(contents, fetch(build, *arguments))) for arguments in cases] == expected
        assert len(set(map(repr, expected))) > 1


def test_a_query_that_would_bake_a_value_in_is_refused(cast):
    incident, name = Incident.objects.get(), "Ridge"
    with pytest.raises(TypeError, match="Pass as arguments"):
        fetch(lambda: Incident.objects.filter(name=name))
    with pytest.raises(TypeError, match="as it is"):
        fetch(lambda part: Incident.objects.filter(name__contains=part), name)
    with pytest.raises(Incident.DoesNotExist):
        fetch(lambda i: Agency.objects.filter(id=i.agency_id), incident)
