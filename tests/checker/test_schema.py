import json

import pytest
from jsonschema import Draft202012Validator

from tests.checker.support import VALID, read
from tests.support import ROOT

SCHEMA = json.loads((ROOT / "certificates" / "schema.json").read_bytes())
VALIDATOR = Draft202012Validator(SCHEMA)
LINES = [line for path in VALID for line in read(path)]
SHAPES = {frozenset([line["record"], *line]): line for line in LINES}


def test_the_examples_fit_the_schema_and_show_every_record():
    Draft202012Validator.check_schema(SCHEMA)
    assert [line for line in LINES if not VALIDATOR.is_valid(line)] == []
    specified = {
        frozenset([s["properties"]["record"]["const"], *s["required"]]) for s in SCHEMA["oneOf"]
    }
    assert set(SHAPES) == specified


@pytest.mark.parametrize("wrong", [None, -1, "+1", [-1.5], {}], ids=str)
def test_the_schema_constrains_every_field(wrong):
    for line in SHAPES.values():
        for name in [*line, "unknown"]:
            assert not VALIDATOR.is_valid(line | {name: wrong}), (line, name)
