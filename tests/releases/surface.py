"""What programs can rely on: homes, parameters, flags and JSON keys.

To pin a release: python tests/releases/surface.py > tests/releases/VERSION/surface.json
"""

import contextlib
import inspect
import io
import json
import shlex
import shutil
import tempfile
from enum import Enum
from pathlib import Path

from typer.main import get_command

import lode_rdf as lode
from lode_rdf.cli.app import app, run

_FILES = {
    "clash.lode": "Cat ⊑ ¬Dog; Cat(rex); Dog(rex)",
    "empty.lode": "Cat ⊥ Dog; Both ⊑ Cat ⊓ Dog; Pup ⊑ Both",
    "faulty.lode": "owns : Person → Dog; Person(ann); Cat(tom); owns(ann, tom)",
}
# Between them, these fill every part of every record.
_CALLS = """
ask family.lode Man(Luca) --why
ask family.lode Parent(Anna) --why --engine expansion
ask family.lode Parent(Anna) --why --closed
ask family.lode 'Person ⊑ Woman' --why
ask clash.lode Cat(rex)
ask clash.lode Cat(rex) --engine expansion
ask family.lode Nobody(Luca)
find family.lode hasHusband
check empty.lode
check clash.lode
validate faulty.lode
classify family.lode
unfold students.lode
contract students.lode
schema paolo.lode
expand family.lode --trace
expand clash.lode
compare family.lode
compare family.lode --ask Man(Luca)
compare family.lode --ask Mother
model grandparent.lode
model clash.lode
model parents.lode --check parents-non-model.lode
model parents-model.lode --evaluate Persona
diff clash.lode empty.lode
report family.lode --ask Man(Luca)
report faulty.lode
report empty.lode
examples
ask family.lode Man(Luca) --proof
check clash.lode --repairs
check empty.lode --proof
show family.lode
show family.lode Mother
edit family.lode --delete Mother
infer family.lode
extract family.lode --name Mother
query family.lode Mother(?x)
profile family.lode
formula ¬(A⊓B)
formula A⊓
unfold family.lode --of Mother
expand family.lode --etype-nodes
"""
_FOUND_BY_NAME = {"names", "etypes", "links"}  # in a model, the keys below these are the user's names


def parameters(function):
    """`name` is required and `name=` optional; `:name` goes by keyword only."""
    marks = {"KEYWORD_ONLY": ":", "VAR_POSITIONAL": "*", "VAR_KEYWORD": "**"}
    return [
        f"{marks.get(each.kind.name, '')}{each.name}{'=' * (each.default is not each.empty)}"
        for each in inspect.signature(function).parameters.values()
    ]


def members(thing):
    """A class's own public members, and with each function its parameters."""
    if not inspect.isclass(thing):
        return {"": parameters(thing)} if callable(thing) else {}
    ours = [each for each in thing.__mro__ if each.__module__.startswith("lode_rdf")]
    names = {name for each in ours for name in (*vars(each), *vars(each).get("__annotations__", ()))}
    found = {name: getattr(thing, name, None) for name in sorted(names) if not name.startswith("_")}
    made = {} if issubclass(thing, Enum) or not inspect.isfunction(thing.__init__) else {"": parameters(thing)}
    return made | {name: parameters(each) if callable(each) else None for name, each in found.items()}


def flags():
    commands = get_command(app).commands
    return {
        name: sorted(flag for each in command.params for flag in each.opts if flag.startswith("-"))
        for name, command in commands.items()
    }


def json_keys(call):
    """The path of each key that a command prints, run beside the examples."""
    printed = io.TextIOWrapper(io.BytesIO(), encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), contextlib.redirect_stdout(printed):
        shutil.copytree(lode.example("family").parent, folder, dirs_exist_ok=True)
        for name, text in _FILES.items():
            Path(name).write_text(text, encoding="utf-8")
        run([*shlex.split(call), "--json"])
    return sorted(set(_paths(json.loads(printed.buffer.getvalue()))))


def _paths(record, start=""):
    if isinstance(record, list):
        for each in record:
            yield from _paths(each, start)
    elif isinstance(record, dict):
        for key, value in record.items():
            yield start + key
            if not (key in _FOUND_BY_NAME and isinstance(value, dict)):
                yield from _paths(value, f"{start}{key}.")


def surface():
    public = {name: getattr(lode, name) for name in lode.__all__}
    return {
        "homes": {name: each.__module__ for name, each in public.items() if callable(each)},
        "members": {name: found for name, each in public.items() if (found := members(each))},
        "flags": flags(),
        "json": {call: json_keys(call) for call in _CALLS.strip().splitlines()},
    }


if __name__ == "__main__":
    parts = (
        f' "{part}": {{\n' + ",\n".join(f"  {json.dumps({k: v}, ensure_ascii=False)[1:-1]}" for k, v in rows.items())
        for part, rows in surface().items()
    )
    print("{\n" + "\n },\n".join(parts) + "\n }\n}")
