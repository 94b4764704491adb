"""What `help()` shows."""

import inspect
import pydoc
import re
import typing
from dataclasses import fields, is_dataclass

import pytest

import clusterflow

PUBLIC = {name: getattr(clusterflow, name) for name in clusterflow.__all__}


def shown(thing):
    return pydoc.render_doc(thing, renderer=pydoc.plaintext)


@pytest.mark.parametrize("name", PUBLIC)
def test_a_signature_is_short_and_nothing_private_is_shown(name):
    assert len(str(inspect.signature(PUBLIC[name]))) < 500
    body = shown(PUBLIC[name]).split("\n", 1)[1]
    assert re.findall(r"(?<![\w.])_[a-z]\w*|numpy\._?typing|_native", body) == []


@pytest.mark.parametrize("name", [name for name in PUBLIC if is_dataclass(PUBLIC[name])])
def test_each_public_field_is_described(name):
    public = [field.name for field in fields(PUBLIC[name]) if not field.name.startswith("_")]
    assert [field for field in public if not re.search(rf"\b{field}[:,] \w*", PUBLIC[name].__doc__)] == []


def test_the_types_are_still_there_for_tools():
    assert typing.get_type_hints(clusterflow.min_cost_flow)["return"] is clusterflow.Result
