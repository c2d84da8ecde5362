"""Guards alone and combined, the advice that finds them, and what --function says of other languages."""

import json
import re
import shlex
import struct

import pytest
from harness import ROOT, VALIDATION, rcpcheck, schema

ZERO_GIVES_MAX = {
    "name": "console",
    "rules": [
        {
            "name": "max",
            "source": "test",
            "ops": ["rcp"],
            "inputs": ["zero", "denormal"],
            "outputs": ["signed max"],
        },
        {"name": "flush", "source": "test", "ops": ["rcp"], "inputs": ["underflow"], "outputs": ["signed 0"]},
    ],
}


@pytest.mark.parametrize(
    ("guards", "reading"), [("correct-rounding", "keep"), ("correct-rounding,flush-denormals", "flush")]
)
def test_doubles_are_mended_where_the_stage_flushes_and_where_it_does_not(run, guards, reading):
    options = ["--contract", f"d3d11-double:{reading}", "--stage", "compute,pixel", "--inputs", "compact"]
    done = run(*options, "--lowering", guards, env=VALIDATION)
    assert done.code == 0 and len(done.result["cases"]) == 4
    assert all(case["tested"] and not case["misrounded"] for case in done.result["cases"])


def test_correct_rounding_needs_only_a_division_in_single_precision(run):
    guard = (ROOT / "shaders/guards/divide_rounded.glsl").read_text()
    poor = guard.replace("1.0lf / bottom", "double(1.0000005 / float(bottom))")
    assert poor != guard
    poor += "double f(double a, double x) { return divide_rounded(a, x); }"
    assert run("--op", "ddiv", "--contract", "ieee", "--inputs", "compact", "--expr", poor).code == 0


@pytest.mark.parametrize(
    ("guards", "denormal"),
    [("flush-denormals,inf-to-max", "3.4028235e+38"), ("inf-to-max,flush-denormals", "inf")],
)
def test_each_guard_goes_around_those_before_it(guards, denormal):
    done = rcpcheck("probe", "rcp", "0x00400000", "4", "--lowering", guards, "--contract", "d3d11")
    assert re.findall(r"got +0x\w+  (\S+)", done.out) == [denormal, "0.25"]


def test_a_case_of_two_guards_is_taken_back_by_its_name_and_its_command(run):
    options = ["--op", "rcp", "--contract", "d3d11", "--inputs", "special"]
    done = run(*options, "--lowering", "flush-denormals,inf-to-max")
    (case,) = done.result["cases"]
    assert done.code == 1 and case["name"].startswith("rcp.compute.flush-denormals+inf-to-max")
    assert run(*options, "--case", case["name"]).case(case["name"])["fingerprint"] == case["fingerprint"]
    assert rcpcheck(*shlex.split(re.search(r"again: +rcpcheck (.*)", done.out)[1])).code == 1


@pytest.mark.parametrize(
    ("guards", "message"),
    [
        ("nmin,nmin", "named twice"),
        ("nmin,", "unknown lowering ''"),
        ("bare,nmin", "goes with no other"),
        ("nmin,correct-rounding", "must come first"),
        ("correct-rounding,nmin", "no form for rcp"),
    ],
)
def test_a_list_of_guards_that_makes_no_sense_is_refused(guards, message):
    done = rcpcheck("probe", "rcp", "1", "--lowering", guards)
    assert done.code == 2 and message in done.err


@pytest.mark.heavy
def test_lavapipe_needs_two_guards_where_neither_is_enough(run, tmp_path):
    path = tmp_path / "console.json"
    path.write_text(json.dumps(ZERO_GIVES_MAX))
    done = run("--contract", path)
    schema().validate(done.result)
    (advice,) = done.result["advice"]
    assert advice["lowering"] == "flush-denormals,inf-to-max"
    for option in (["--lowering", advice["lowering"]], ["--expr", advice["expr"]]):
        assert run("--contract", path, "--op", "rcp", "--inputs", "compact", *option).code == 0


@pytest.mark.heavy
def test_advice_shows_the_function_that_a_guard_calls(run, tmp_path):
    options = ["--op", "drcp", "--contract", "d3d11-double:keep", "--stage", "compute,pixel"]
    done = run(*options, "--verbose")
    (advice,) = done.result["advice"]
    assert advice["lowering"] == "correct-rounding"
    assert done.out.count("double divide_rounded(double a, double x)") == 1
    assert rcpcheck("report", done.path, "--html", tmp_path / "r.html").code == 0
    assert "double divide_rounded(double a, double x)" in (tmp_path / "r.html").read_text()
    (tmp_path / "guard.glsl").write_text(advice["function"])
    assert run(*options, "--inputs", "compact", "--function", tmp_path / "guard.glsl").code == 0


@pytest.mark.parametrize(
    "content",
    [
        struct.pack("<5I", 0x07230203, 0x10300, 0, 9, 0),
        b"; SPIR-V\nOpCapability Shader\n",
        b"#include <math.h>\nfloat f(float x) { return 1.0f / sqrtf(x); }\n",
        b"float4 main(float4 x : COLOR) : SV_Target { return rcp(x); }\n",
        b"DXBC" + bytes(range(256)),
    ],
    ids=["SPIR-V", "assembly", "C", "HLSL", "bytecode"],
)
def test_another_language_is_pointed_to_judge(tmp_path, content):
    (tmp_path / "f").write_bytes(content)
    done = rcpcheck("probe", "rcp", "1", "--function", tmp_path / "f")
    assert done.code == 2 and "takes GLSL" in done.err and "rcpcheck judge" in done.err


def test_a_missing_file_is_not_taken_for_another_language(tmp_path):
    done = rcpcheck("probe", "rcp", "1", "--function", tmp_path / "absent")
    assert done.code == 2 and "judge" not in done.err
