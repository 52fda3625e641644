"""The event types and error codes that the source can produce."""

import ast
import inspect

from rest_framework.exceptions import ErrorDetail, ValidationError
from rest_framework.serializers import ModelSerializer

from core.api.inputs import StrictSerializer
from core.journal import writing
from core.problems import Problem
from core.records import RECORD_TYPES
from tests.compatibility import scan, source


def events(calls):
    """For each way to save a record: the kinds that it may be, the verb, and where."""
    for place, call in calls:
        if place.meaning(call.func) is writing.save:
            groups = scan.kinds(place, scan.argument(call, 1, "record"))
            for verb in scan.strings(place, scan.argument(call, 2, "verb")):
                for group in groups:
                    yield group, verb, f"{place.module.__name__}, line {call.lineno}"
        elif place.meaning(call.func) is writing.remove:
            yield set(RECORD_TYPES), "struck", place.module.__name__


def error_codes(calls):
    """The codes that are written in the source."""
    for place, call in calls:
        called = place.meaning(call.func)
        if inspect.isclass(called) and issubclass(called, Problem):
            code = scan.argument(call, None, "code")
        elif called in (ValidationError, ErrorDetail):
            code = scan.argument(call, 1, "code")
        else:
            continue
        if code and not _is_from_the_framework(code):
            yield from scan.strings(place, code)


def _is_from_the_framework(code):
    """Whether it only passes on the code of a Django REST framework exception or field error."""
    match code:
        case ast.Attribute(_, "default_code") | ast.Subscript(_, ast.Constant("code")):
            return True
    return False


def default_codes():
    """The codes of the problem classes, and of the fields and validators of every input."""
    source.modules()
    yield from (each.code for each in _family(Problem))
    for serializer in _family(StrictSerializer):
        if not issubclass(serializer, ModelSerializer) or hasattr(serializer, "Meta"):
            yield from _field_codes(serializer())


def _family(cls):
    if not cls.__module__.startswith("tests."):
        yield cls
    for each in cls.__subclasses__():
        yield from _family(each)


def _field_codes(field):
    yield from field.error_messages
    yield from (each.code for each in field.validators if hasattr(each, "code"))
    inner = [getattr(field, name, None) for name in ("child", "child_relation")]
    for each in [*getattr(field, "fields", {}).values(), *filter(None, inner)]:
        yield from _field_codes(each)
