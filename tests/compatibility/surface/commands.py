"""The `macs` commands, with their flags and arguments."""

from argparse import SUPPRESS

from django.core.management import get_commands, load_command_class

from config.cli import COMMANDS

# The fewest and most values for each of argparse's `nargs`. None means no limit.
COUNTS = {None: [1, 1], "?": [0, 1], "*": [0, None], "+": [1, None]}


def record():
    described = {}
    for name in COMMANDS:
        parser = load_command_class(get_commands()[name], name).create_parser("macs", name)
        described.update(_describe(f"macs {name}", parser))
    return described


def _describe(command, parser):
    arguments, position = {}, 0
    for action in parser._actions:
        # Django's own options are hidden, and are not ours to promise.
        if action.help == SUPPRESS:
            continue
        described = {"values": COUNTS.get(action.nargs, [action.nargs] * 2)}
        if isinstance(action.choices, dict):
            described["values"] = [1, 1]
            for verb, inner in action.choices.items():
                yield from _describe(f"{command} {verb}", inner)
        if action.choices:
            described["choices"] = sorted(action.choices)
        if action.required and described["values"][0]:
            described["required"] = True
        position += not action.option_strings
        arguments |= dict.fromkeys(action.option_strings or [f"argument {position}"], described)
    yield command, arguments


def breaks(recorded, today):
    for command, old in recorded.items():
        if command in today:
            yield from (f"{command}: {each}" for each in _argument_breaks(old, today[command]))
        else:
            yield f"{command} is gone"


def _argument_breaks(old, new):
    yield from (f"{name} is gone" for name in old if name not in new)
    for name, now in new.items():
        if now.get("required") and not old.get(name, {}).get("required"):
            yield f"{name} is newly required"
        if name not in old:
            continue
        (old_fewest, old_most), (fewest, most) = old[name]["values"], now["values"]
        if fewest > old_fewest or (most is not None and (old_most is None or most < old_most)):
            yield f"{name} takes a different number of values"
        if "choices" in now:
            if "choices" not in old[name]:
                yield f"{name} now accepts only listed values"
            for choice in old[name].get("choices", []):
                if choice not in now["choices"]:
                    yield f"{name} has lost the choice {choice}"
