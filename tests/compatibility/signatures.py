"""Writes a function's parameters as text, and finds the calls that would no longer work."""

import inspect
from inspect import Parameter

POSITIONAL = {Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD}
KEYWORD = {Parameter.KEYWORD_ONLY, Parameter.POSITIONAL_OR_KEYWORD}


class _Default:
    def __repr__(self):
        return "..."


def write(function):
    """Such as `(actor, record, *, reason=...)`. Annotations and default values are left out."""
    parameters = [
        Parameter(each.name, each.kind, default=each.empty if _has_none(each) else _Default())
        for each in inspect.signature(function).parameters.values()
    ]
    return str(inspect.Signature(parameters))


def _has_none(parameter):
    return parameter.default is Parameter.empty


def read(text):
    return eval(f"lambda {text[1:-1]}: None", {})


def breaks(text, function):
    if write(function) == text:
        return
    old = inspect.signature(read(text)).parameters
    new = inspect.signature(function).parameters
    kinds = {each.kind for each in new.values()}
    positions = [name for name, each in new.items() if each.kind in POSITIONAL]
    # Today's parameters that every old call fills, and required keywords that are now optional.
    filled, relaxed = set(), 0
    for index, (name, each) in enumerate(old.items()):
        if each.kind not in POSITIONAL | KEYWORD:
            if each.kind not in kinds:
                yield f"no longer takes {each}"
            continue
        is_named = name in new and new[name].kind in KEYWORD
        # `self` and `cls` are never given by name.
        is_implicit = index == 0 and name in {"self", "cls"}
        if each.kind in KEYWORD and not (is_named or is_implicit or Parameter.VAR_KEYWORD in kinds):
            yield f"no longer takes the argument {name}"
        receiver = name
        if each.kind in POSITIONAL:
            if index < len(positions):
                receiver = positions[index]
                if receiver != name and (name in positions or receiver in old):
                    yield f"has moved the argument {name} from position {index + 1}"
            elif is_named and Parameter.VAR_POSITIONAL not in kinds:
                yield f"no longer takes the argument {name} by position"
        elif is_named and _has_none(each) and not _has_none(new[name]):
            relaxed += 1
        if _has_none(each):
            filled |= {name, receiver}
    required = [
        name
        for name, each in new.items()
        if each.kind in POSITIONAL | KEYWORD and _has_none(each) and name not in filled
    ]
    # A wrapper for renamed keywords shows each new name as required and its old one as optional.
    renamed = [name for name in required if name not in old and name not in positions]
    if _is_wrapped(function) and len(renamed) <= relaxed:
        required = [name for name in required if name not in renamed]
    yield from (f"newly requires the argument {name}" for name in required)


def _is_wrapped(function):
    return hasattr(function.__init__ if inspect.isclass(function) else function, "__signature__")
