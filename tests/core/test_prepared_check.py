"""The tests notice a prepared query that has frozen something, and edge cases go to the ORM."""

from datetime import timedelta

import pytest
from django.db.models import Q
from django.utils import timezone

from agencies.directory.models import Agency
from core.prepared import fetch
from incidents.base.incident.models import Incident


def started_in_the_last_hour():
    return Incident.objects.filter(started_at__gt=timezone.now() - timedelta(hours=1))


def named_or_not(name):
    agencies = Agency.objects.all()
    return agencies.exclude(name=name) if name == "Birch Fire" else agencies.filter(name=name)


def named_if_short(name):
    return Agency.objects.filter(name=name) if len(name) < 20 else Agency.objects.none()


def test_a_frozen_time_is_caught(cast, clock):
    assert len(fetch(started_in_the_last_hour)) == 1
    clock.shift(timedelta(hours=2))
    with pytest.raises(pytest.fail.Exception, match="differs from the ORM"):
        fetch(started_in_the_last_hour)


def test_a_branch_is_caught(cast):
    assert len(fetch(named_or_not, "Alder Fire")) == 1
    with pytest.raises(pytest.fail.Exception, match="differs from the ORM"):
        fetch(named_or_not, "Birch Fire")


def test_a_branch_is_caught_even_if_the_same_call_agreed_before(cast):
    def having_code(code):
        return Agency.objects.filter(Q(code=code) | Q(name="Cedar" if code == "ALDER" else ""))

    assert len(fetch(having_code, "ALDER")) == 1
    cast.admin.post("agencies/", name="Cedar", code="C")
    with pytest.raises(pytest.fail.Exception, match="differs from the ORM"):
        fetch(having_code, "ALDER")


def test_only_an_empty_collection_is_taken_to_match_nothing(cast, django_assert_num_queries):
    def among(codes):
        return Agency.objects.filter(code__in=codes).values_list("code", flat=True)

    with django_assert_num_queries(0):
        assert fetch(among, []) == []
    assert fetch(among, [None, "ALDER"]) == fetch(among, ["ALDER", None]) == ["ALDER"]
    # The stand-in for a string is long, so the query built on it matches nothing.
    assert [each.code for each in fetch(named_if_short, "Alder Fire")] == ["ALDER"]


def test_the_check_adds_nothing_to_a_count_of_queries(cast, django_assert_num_queries):
    with django_assert_num_queries(1):
        fetch(lambda code: Agency.objects.filter(code=code), "ALDER")
