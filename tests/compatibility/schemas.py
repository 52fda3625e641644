"""Compares two JSON schemas: an input may only grow looser, and a reply may only gain fields."""

from itertools import product

UPPER_LIMITS = {"maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"}
LOWER_LIMITS = {"minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties"}
STRUCTURE = {"type", "enum", "properties", "required", "items", "additionalProperties"}


def variants(schema, shapes):
    """The alternatives that a schema allows, each with one type and no reference at its top."""
    if isinstance(schema, bool):
        return [{}] if schema else []
    own = dict(schema)
    factors = [variants(each, shapes) for each in own.pop("allOf", [])]
    if name := own.pop("$ref", None):
        factors.append(variants(shapes[name], shapes))
    for keyword in ("anyOf", "oneOf"):
        if choices := own.pop(keyword, None):
            factors.append([each for choice in choices for each in variants(choice, shapes)])
    if isinstance(own.get("type"), list):
        factors.append([{"type": each} for each in own.pop("type")])
    merged = [
        {keyword: value for part in (*parts, own) for keyword, value in part.items()}
        for parts in product(*factors)
    ]
    return [{"type": "null"} if each.get("type") == "null" else each for each in merged]


class Comparison:
    """Each message starts with the path to the field, such as `.results[].name is gone`."""

    def __init__(self, old_shapes, new_shapes):
        self.old_shapes, self.new_shapes = old_shapes, new_shapes
        self._known = {}

    def input_breaks(self, old, new):
        return self._compare(self._input_breaks, old, new)

    def reply_breaks(self, old, new):
        return self._compare(self._reply_breaks, old, new)

    def _compare(self, compare, old, new):
        key = compare.__name__, repr(old), repr(new)
        if key not in self._known:
            # A shape that contains itself meets this entry, which ends the recursion.
            self._known[key] = []
            found = compare(variants(old, self.old_shapes), variants(new, self.new_shapes))
            self._known[key] = list(dict.fromkeys(found))
        return self._known[key]

    def _input_breaks(self, olds, news):
        for old in olds:
            attempts = [list(self._narrowings(old, new)) for new in news if _covers(new, old)]
            yield from min(attempts, key=len, default=[f" no longer accepts {_type(old)}"])

    def _narrowings(self, old, new):
        if "enum" in new and "enum" not in old:
            yield " now accepts only listed values"
        yield from _lost_values([old], [new])
        for keyword in sorted(new.keys() - STRUCTURE):
            if _is_stricter(keyword, old.get(keyword), new[keyword]):
                yield f" has {keyword} {new[keyword]}, and had {old.get(keyword, 'none')}"
        for name in new.get("required", []):
            if name not in old.get("required", []):
                yield f".{name} is newly required"
        yield from _inner_breaks(old, new, self.input_breaks)

    def _reply_breaks(self, olds, news):
        yield from _lost_values(olds, news)
        for new in news:
            attempts = [list(self._changes(old, new)) for old in olds if _covers(old, new)]
            yield from min(attempts, key=len, default=[f" may now be {_type(new)}"])

    def _changes(self, old, new):
        if "format" in old and old["format"] != new.get("format"):
            yield f" has format {new.get('format', 'none')}, and had {old['format']}"
        for name in old.get("required", []):
            if name in new.get("properties", {}) and name not in new.get("required", []):
                yield f".{name} may now be left out"
        yield from _inner_breaks(old, new, self.reply_breaks)


def _inner_breaks(old, new, compare):
    for name, shape in old.get("properties", {}).items():
        if name in new.get("properties", {}):
            yield from (f".{name}{each}" for each in compare(shape, new["properties"][name]))
        else:
            yield f".{name} is gone"
    for keyword, mark in [("items", "[]"), ("additionalProperties", ".*")]:
        if keyword in old or keyword in new:
            yield from (mark + each for each in compare(old.get(keyword, {}), new.get(keyword, {})))


def _lost_values(olds, news):
    news = [each for each in news if _type(each) != "null"]
    if all("enum" in each for each in news):
        kept = [value for each in news for value in each["enum"]]
        for value in (value for each in olds for value in each.get("enum", [])):
            if value is not None and value not in kept:
                yield f" has lost the value {value!r}"


def _type(variant):
    return variant.get("type", "anything")


def _covers(wide, narrow):
    types = _type(wide), _type(narrow)
    return types[0] in {"anything", types[1]} or types == ("number", "integer")


def _is_stricter(keyword, old, new):
    if old is None:
        return not (keyword in {"minLength", "minItems"} and new == 0)
    if keyword in UPPER_LIMITS:
        return new < old
    if keyword in LOWER_LIMITS:
        return new > old
    # Nothing can tell whether another pattern or format is looser, so any change counts.
    return new != old
