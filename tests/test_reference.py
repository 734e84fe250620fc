"""Each name of the package has a whole docstring, and an example that runs."""

import doctest
import inspect
import re

import pytest

import quartet_nb as qn


def documented(thing, section):
    """The names that have an entry in a section of the docstring."""
    body = re.search(rf"(?ms)^{section}:\n(.*?)(?=^\w|\Z)", inspect.getdoc(thing))
    return ", ".join(re.findall(r"(?m)^    (\w[\w, ]*): ", body[1])).split(", ") if body else []


def fields(kind):
    """What the class declares, and what its methods assign to `self`."""
    targets = re.findall(r"(?m)^ +(self\.[^=(\n]*) = ", inspect.getsource(kind))
    assigned = re.findall(r"self\.(\w+)", " ".join(targets))
    return {name for name in [*inspect.get_annotations(kind), *assigned] if name[0] != "_"}


@pytest.mark.parametrize("name", qn.__all__)
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(getattr(qn, name)).partition("\nExample:\n")[2]
    example = doctest.DocTestParser().get_doctest(text, {"qn": qn}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed


@pytest.mark.parametrize("name", [x for x in qn.__all__ if inspect.isfunction(getattr(qn, x))])
def test_each_parameter_is_documented(name):
    function = getattr(qn, name)
    assert documented(function, "Args") == list(inspect.signature(function).parameters)


@pytest.mark.parametrize("name", [x for x in qn.__all__ if inspect.isclass(getattr(qn, x))])
def test_each_field_and_member_is_documented(name):
    kind = getattr(qn, name)
    if arguments := documented(kind, "Args"):  # an answer has none, since only we make one
        assert arguments == list(inspect.signature(kind).parameters)
    assert fields(kind) <= {*arguments, *documented(kind, "Attributes")}
    for member, value in vars(kind).items():
        assert member[0] == "_" or not hasattr(value, "__get__") or value.__doc__, member
