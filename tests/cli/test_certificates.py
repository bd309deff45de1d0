import json

import pytest

from tests.cli.running import PETERSEN, refusal, run

pytestmark = pytest.mark.usefixtures("in_an_empty_folder")


def test_check_goes_on_after_a_failure_and_reads_indented_json():
    good = json.loads(run("width", "--json", stdin=PETERSEN)[0])
    text = json.dumps(good | {"width": 2, "lower": 2, "upper": 2}) + "\n" + json.dumps(good, indent=2)
    first, second = run("check", stdin=text, status=1)
    assert first == "FAILED: standard input, line 1: the decomposition has width 3, not 2"
    assert second.startswith("ok")


@pytest.mark.parametrize("indent", [None, 2])
def test_check_reads_a_list_of_certificates(indent):
    good = json.loads(run("width", "--json", stdin=PETERSEN)[0])
    first, second = run("check", stdin=json.dumps([good, good | {"upper": 2}], indent=indent), status=1)
    assert first.startswith("ok")
    assert second.startswith("FAILED: standard input, line 1, item 2:")


@pytest.mark.parametrize(
    "text", ["", "[]", "Dhc", "3", "[3]", '{"width":', "[" * 100_000, '{"lower":1,"lower":2}'], ids=range(8)
)
def test_check_refuses_what_is_no_certificate(text):
    assert "certificate" in refusal("check", stdin=text)
