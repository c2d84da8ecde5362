"""`report`: on the terminal, and as JUnit and CSV."""

import copy
import json
import re
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from harness import rcpcheck, run_to
from layer import layer

SMALL = ["--op", "rcp,drcp", "--inputs", "values:0,3,0x1p-127"]


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    """d3d11 fails on the denormal, and d3d9 is met in one reading of two."""
    return run_to(tmp_path_factory.mktemp("mixed") / "result.json", *SMALL, "--contract", "d3d9,d3d11")


def forms(*results):
    """The CSV as a dictionary, and the JUnit tree, whose totals must be right."""
    lines = rcpcheck("report", *results, "--csv", "-").out.splitlines()
    statuses = dict(line.split(",") for line in lines)
    tree = ElementTree.fromstring(rcpcheck("report", *results, "--junit", "-").out)
    assert len(statuses) == len(lines) == len(tree.findall("*/testcase"))
    for suite in tree:
        for total, path in [("tests", "testcase"), ("failures", "*/failure"), ("errors", "*/error")]:
            assert int(suite.get(total)) == len(suite.findall(path))
        assert int(suite.get("skipped")) == len(suite.findall("*/skipped"))
    return statuses, tree


def test_tests_fail_where_the_run_does(mixed):
    statuses, tree = forms(mixed.path)
    assert statuses == {"d3d9.rcp.compute.plain.szinp": "Pass", "d3d11.rcp.compute.plain.szinp": "Fail"}
    failure = tree.find("*/testcase[@classname='d3d11']/failure")
    assert failure.get("message") == "1 of 3 inputs fail d3d11"
    assert "input 0x00400000, got 0x7f000000, allowed 0x7f800000" in failure.text
    assert len(forms(mixed.path, mixed.path)[0]) == 4


def test_skips_and_contracts_that_are_not_required(run):
    statuses, tree = forms(run(*SMALL).path)
    assert statuses["d3d11.rcp.compute.plain.szinp"] == "Warn" and not tree.findall(".//failure")
    statuses, tree = forms(run(*SMALL, "--contract", "vulkan", driver="swiftshader").path)
    assert statuses["vulkan.drcp.compute.plain"] == "Skip"
    assert "shaderFloat64" in tree.find(".//skipped").get("message")


@pytest.mark.parametrize(
    ("fault", "status"), [("lost", "Crash"), pytest.param("hang", "Timeout", marks=pytest.mark.heavy)]
)
def test_a_broken_run_never_looks_clean(run, tmp_path, fault, status):
    args = ["--op", "rcp", "--inputs", "values:3", "--contract", "vulkan", "--timeout", "3"]
    statuses, tree = forms(run(*args, env=layer(fault=fault, once=tmp_path / "struck")).path)
    assert statuses == {"vulkan.rcp.compute.plain": status, "rcpcheck.complete": "Missing"}
    assert len(tree.findall(".//error")) == 2


def test_outside_text_stays_text(mixed, tmp_path):
    text = '=1+1,"Pass"\n@x <b>&amp;]]> \x01\uffff\u00e9'
    result = copy.deepcopy(mixed.result)
    result["device"]["name"] = result["cases"][0]["name"] = text
    (tmp_path / "r.json").write_text(json.dumps(result))
    statuses, tree = forms(tmp_path / "r.json")
    assert all(re.fullmatch(r"\w[\w.%-]*", name, re.A) for name in statuses)
    assert f"d3d11.{text}" in map(unquote, statuses)
    assert tree[0].get("name") == '=1+1,"Pass" @x <b>&amp;]]> ??\u00e9'


def test_terminal_and_files(mixed, tmp_path):
    shown = rcpcheck("report", mixed.path)
    assert shown.code == 0 and "missed d3d11" in shown.out
    paths = {form: tmp_path / form for form in ("html", "junit", "csv")}
    assert rcpcheck("report", mixed.path, *(f"--{form}={path}" for form, path in paths.items())).code == 0
    for form, mark in [("html", "</html>"), ("junit", "</testsuites>"), ("csv", ",Fail\n")]:
        assert mark in paths[form].read_text()


def test_refusals_lose_nothing(mixed, tmp_path):
    before = mixed.path.read_bytes()
    for args, message in [
        ([], "needs a result"),
        ([mixed.path, "--csv", f"{mixed.path.parent}/./{mixed.path.name}"], "would replace the result"),
        ([mixed.path, "--csv", tmp_path / "a", "--junit", tmp_path / "a"], "both name"),
        ([mixed.path, "--junit", tmp_path / "a", "--csv", tmp_path / "absent" / "b"], "absent"),
    ]:
        done = rcpcheck("report", *args)
        assert done.code == 2 and message in done.err
    assert mixed.path.read_bytes() == before and not list(tmp_path.iterdir())
