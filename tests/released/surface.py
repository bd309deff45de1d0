"""What programs may rely on, as plain data. It runs on any release: `python surface.py > surface.json`."""

import inspect
import json
from enum import EnumType
from typing import get_args, get_type_hints

from rwd2.cli.main import app
from typer.main import get_command

import rwd2


def _parameters(function):
    """Return the name, kind and default of each parameter. Private ones are no promise."""
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
        if not each.name.startswith("_")
    ]


def python_surface():
    """Return the parameters of each public function, class and method, and None for any other attribute."""
    found = {}
    for name in rwd2.__all__:
        value = getattr(rwd2, name)
        if isinstance(value, type) and issubclass(value, Exception):
            found |= {f"{name} is a {base.__name__}": None for base in value.__mro__}
            continue
        found[name] = _parameters(value) if callable(value) else None
        for member in {*dir(value), *getattr(value, "__dataclass_fields__", ())} if isinstance(value, type) else ():
            if not member.startswith("_"):
                method = getattr(value, member, None)
                found[f"{name}.{member}"] = _parameters(method) if inspect.isroutine(method) else None
    return found


def _choices(hint):
    if isinstance(hint, EnumType):
        return [member.value for member in hint]
    return [hint] if isinstance(hint, str) else [each for part in get_args(hint) for each in _choices(part)]


def command_surface():
    """Return for each argument and flag of each command whether it takes a value, and its choices."""
    found = {}
    main = get_command(app)
    for name, command in {"": main, **main.commands}.items():
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        for each in command.params:
            flags = [f"#{arguments.index(each)}"] if each in arguments else each.opts + each.secondary_opts
            for flag in flags:
                found[f"{name} {flag}"] = {
                    "takes_value": not getattr(each, "is_flag", False),
                    "required": each.required,
                    "variable": each.envvar,
                    "choices": sorted(_choices(get_type_hints(command.callback)[each.name])),
                }
    return found


if __name__ == "__main__":
    lines = (
        f" {json.dumps(part)}: {{\n" + ",\n".join(f"  {json.dumps({k: v})[1:-1]}" for k, v in sorted(items.items()))
        for part, items in {"python": python_surface(), "commands": command_surface()}.items()
    )
    print("{\n" + "\n },\n".join(lines) + "\n }\n}")
