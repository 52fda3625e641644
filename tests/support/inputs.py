"""Every field of every input that the API has, for tests that are generated from them."""

from functools import cache

from django.urls import get_resolver
from rest_framework import serializers

from core.api.inputs import StrictSerializer


def _subclasses(base):
    for each in base.__subclasses__():
        yield each
        yield from _subclasses(each)


def _fields_in(serializer):
    for name, field in serializer.fields.items():
        item = field
        while hasattr(item, "child"):
            item = item.child
        if isinstance(item, serializers.Serializer):
            yield from _fields_in(item)
        else:
            yield serializer, name, item


@cache
def input_fields():
    """Each field as (its serializer, its name, the field). A list stands for its items."""
    assert get_resolver().url_patterns
    inputs = {
        each
        for each in _subclasses(StrictSerializer)
        if hasattr(each, "Meta") or not issubclass(each, serializers.ModelSerializer)
    }
    return [leaf for each in sorted(inputs, key=repr) for leaf in _fields_in(each())]


def label_of(owner, name):
    """`kind.field` for a field of a record, and `Input.field` for any other."""
    model = getattr(getattr(owner, "Meta", None), "model", None)
    return f"{model.subject_kind if model else type(owner).__name__}.{name}"
