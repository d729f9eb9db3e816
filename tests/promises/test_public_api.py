"""The public names and signatures. A line of public_api.txt may be extended, never withdrawn."""

import inspect
from pathlib import Path

import algebra

PINNED = Path(__file__).with_name("public_api.txt")


def signature(function):
    found = inspect.signature(function)
    plain = [p.replace(annotation=p.empty) for p in found.parameters.values() if p.name != "self"]
    return str(found.replace(parameters=plain, return_annotation=found.empty))


def describe(name):
    value = getattr(algebra, name)
    if not inspect.isclass(value):
        yield name + signature(value)
    elif issubclass(value, Exception):
        yield f"{name} < {value.__base__.__name__}"
    else:
        yield name + (signature(value.__init__) if inspect.isfunction(value.__init__) else "()")
        for member, item in inspect.getmembers(value):
            if not member.startswith("_"):
                yield f"{name}.{member}" + (signature(item) if callable(item) else "")


def current_api():
    return [line for name in algebra.__all__ for line in describe(name)]


def test_names_and_signatures():
    assert current_api() == PINNED.read_text(encoding="utf-8").splitlines()


def test_everything_public_is_documented():
    manual = "".join(p.read_text(encoding="utf-8") for p in PINNED.parents[2].glob("docs/*.md"))
    assert [name for name in algebra.__all__ if name not in manual] == []
    assert [name for name in algebra.__all__ if not inspect.getdoc(getattr(algebra, name))] == []
