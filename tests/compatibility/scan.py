"""Works out from the source which strings and which kinds of record can reach a call.

It follows assignments, conditions, annotations and the callers of helper functions. It imports the
modules to learn what their names mean, so it does not depend on where anything lives.
"""

import ast
import inspect
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import product
from types import ModuleType
from typing import TypeVar, get_args

from django.core.exceptions import FieldDoesNotExist

from core.records import Record, kinds_of
from tests.compatibility import source

FUNCTIONS = ast.FunctionDef, ast.AsyncFunctionDef


class Unreadable(Exception):
    """The scan cannot tell which strings an expression stands for."""


@dataclass(frozen=True)
class Place:
    """A module, and the function in it, if any."""

    module: ModuleType
    function: ast.FunctionDef | None = None
    outer: "Place | None" = None

    def meaning(self, node):
        """The object that a dotted name stands for at the top of the module, or None."""
        match node:
            case ast.Name(name):
                return vars(self.module).get(name)
            case ast.Attribute(owner, name):
                found = self.meaning(owner)
                is_namespace = inspect.ismodule(found) or inspect.isclass(found)
                return getattr(found, name, None) if is_namespace else None
            # A decorator that is applied in place, as in `action(writing.save)(...)`.
            case ast.Call(_, [ast.Attribute() as function]):
                found = self.meaning(function)
                return found if inspect.isfunction(found) else None
        return None

    def parameter(self, name):
        arguments = self.function.args
        listed = [*arguments.args, *arguments.kwonlyargs, arguments.vararg]
        return next((each for each in listed if each and each.arg == name), None)

    def sources(self, target):
        """What the function assigns to a name or attribute, or has it loop over."""
        return _assignments(self.function).get(ast.unparse(target), []) if self.function else []

    def given(self, name):
        """What the function's callers pass for one of its parameters."""
        arguments = self.function.args
        names = [each.arg for each in arguments.args if each.arg not in {"self", "cls"}]
        position = names.index(name) if name in names else None
        for place, call in _calls_by_name()[self.function.name]:
            if not self._is_called_by(place, call.func):
                continue
            if arguments.vararg and arguments.vararg.arg == name:
                yield from ((place, value) for value in call.args[len(names) :])
            elif value := argument(call, position, name):
                yield place, value
        defaults = [
            *zip(reversed(arguments.args), reversed(arguments.defaults), strict=False),
            *zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True),
        ]
        yield from ((self.outer, value) for each, value in defaults if each.arg == name and value)

    def _is_called_by(self, place, called):
        if not self.outer.function and (defined := vars(self.module).get(self.function.name)):
            return place.meaning(called) is defined
        match called:
            # A method, on a parameter whose class is in this module.
            case ast.Attribute(ast.Name(name)) if place.function and (p := place.parameter(name)):
                owner = place.meaning(p.annotation)
                return inspect.getmodule(owner) is self.module or place.module is self.module
        return place.module is self.module


def argument(call, position, name):
    if position is not None and position < len(call.args):
        return call.args[position]
    return next((each.value for each in call.keywords if each.arg == name), None)


@cache
def calls():
    """Every call in the product, with its place."""
    return [
        each for module, tree in source.modules().items() for each in calls_in(Place(module), tree)
    ]


def calls_in(place, tree):
    waiting = [(place, tree)]
    while waiting:
        place, node = waiting.pop()
        if isinstance(node, ast.Call):
            yield place, node
        elif isinstance(node, FUNCTIONS):
            place = Place(place.module, node, place)
        waiting += ((place, child) for child in ast.iter_child_nodes(node))


@cache
def _calls_by_name():
    found = defaultdict(list)
    for place, call in calls():
        found[getattr(call.func, "attr", getattr(call.func, "id", ""))].append((place, call))
    return found


@cache
def _assignments(function):
    found = defaultdict(list)
    for node in ast.walk(function):
        match node:
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)):
                pairs = zip(targets, values, strict=False)
            case ast.Assign(targets, value):
                pairs = [(target, value) for target in targets]
            case (
                ast.NamedExpr(target, value)
                | ast.For(target, value)
                | ast.AnnAssign(target, _, value)
            ) if value:
                pairs = [(target, value)]
            case _:
                continue
        for target, value in pairs:
            found[ast.unparse(target)].append(value)
    return found


def strings(place, node, seen=frozenset()):
    """Every string that an expression can be."""
    if node in seen:
        return set()

    def all_of(pairs):
        return {each for where, value in pairs for each in strings(where, value, seen | {node})}

    match node:
        case ast.Constant(str(text)):
            return {text}
        case ast.IfExp(_, first, second):
            return all_of([(place, first), (place, second)])
        case ast.FormattedValue(value):
            return all_of([(place, value)])
        case ast.JoinedStr(parts):
            return set(map("".join, product(*(all_of([(place, part)]) for part in parts))))
        case ast.Name() | ast.Attribute() if isinstance(text := place.meaning(node), str):
            return {str(text)}
        case ast.Name(name) if place.function:
            given = place.given(name) if place.parameter(name) else []
            if pairs := [*given, *((place, each) for each in place.sources(node))]:
                return all_of(pairs)
        case ast.Attribute() if place.sources(node):
            return all_of((place, each) for each in place.sources(node))
        case ast.Attribute(owner, name):
            fields = [_field(model, name) for model in models(place, owner)]
            if fields and all(field and field.choices for field in fields):
                return {value for field in fields for value, _ in field.choices}
        case ast.Call(function) if inspect.isfunction(found := place.meaning(function)):
            if returned := _returned(found):
                return all_of(returned)
    raise Unreadable(f"{place.module.__name__}, line {node.lineno}: {ast.unparse(node)}")


def _returned(function):
    module = inspect.getmodule(function)
    return [
        (Place(module, node, Place(module)), each.value)
        for node in getattr(source.modules().get(module), "body", [])
        if isinstance(node, FUNCTIONS) and node.name == function.__name__
        for each in ast.walk(node)
        if isinstance(each, ast.Return) and each.value
    ]


def models(place, node, seen=frozenset()):
    """The record classes that an expression can be, or be a collection of. Empty if unknown."""
    if node in seen:
        return set()

    def any_of(*values):
        return {each for value in values for each in models(place, value, seen | {node})}

    match node:
        case ast.Name(name) if place.function and (parameter := place.parameter(name)):
            if annotation := parameter.annotation:
                declared = _named_in(eval(ast.unparse(annotation), vars(place.module)))
                return _narrowed(place, name, declared, seen | {node})
        case ast.Name() if place.sources(node):
            return any_of(*place.sources(node))
        case ast.Name() if place.function and place.outer.function:
            return models(place.outer, node, seen)
        case ast.Name() | ast.Attribute() if found := _named_in(place.meaning(node)):
            return found
        case ast.Attribute(owner, name):
            return {each for model in any_of(owner) for each in _through(model, name)}
        case ast.Call(function, arguments):
            found = place.meaning(function)
            if inspect.isfunction(found):
                returned = inspect.get_annotations(found).get("return")
                # A generic helper, such as the one that locks a record, returns what it is given.
                is_generic = any(isinstance(t, TypeVar) for t in [returned, *get_args(returned)])
                return any_of(*arguments[:1]) if is_generic else _named_in(returned)
            # A method that is given a class, such as `merge.records(CheckIn)`, returns its records.
            is_method = isinstance(function, ast.Attribute)
            return any_of(function) or (any_of(*arguments[:1]) if is_method else set())
        case ast.Lambda(_, body) | ast.Subscript(body) | ast.Starred(body):
            return any_of(body)
        case ast.BoolOp(_, values) | ast.List(values) | ast.Tuple(values):
            return any_of(*values)
        case ast.IfExp(_, first, second):
            return any_of(first, second)
    return set()


def _narrowed(place, name, declared, seen):
    """Where a parameter's class is abstract, the callers say which classes it really gets."""
    if not any(model._meta.abstract for model in declared):
        return declared
    passed = [
        {each for each in models(where, value, seen) if issubclass(each, tuple(declared))}
        for where, value in place.given(name)
    ]
    # A decorated function is an action or a follower, which is also called from outside the source.
    is_open = place.function.decorator_list or not (passed and all(passed))
    return set().union(*passed, declared if is_open else ())


def _named_in(annotation):
    if isinstance(annotation, TypeVar):
        return _named_in(annotation.__bound__)
    if isinstance(annotation, type) and issubclass(annotation, Record):
        return {annotation}
    return {each for inner in get_args(annotation) for each in _named_in(inner)}


def _through(model, name):
    if field := _field(model, name):
        return _named_in(field.related_model)
    member = getattr(model, name, None)
    member = member.fget if isinstance(member, property) else member
    if inspect.isfunction(member):
        returned = inspect.get_annotations(member).get("return")
        return _named_in(vars(inspect.getmodule(member)).get(returned, returned))
    # Managers, query methods and alternative constructors keep to their own model.
    return {model}


def _field(model, name):
    try:
        return model._meta.get_field(name)
    except FieldDoesNotExist:
        return None


def kinds(place, node):
    """Groups of record kinds. Something from each group reaches the expression.

    A group has several kinds where the source names only an abstract class, or nothing.
    """
    found = models(place, node) or {Record}
    return {frozenset(each.subject_kind for each in kinds_of(model)) for model in found}
