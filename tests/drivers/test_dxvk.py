"""rcpcheck.exe on Wine 10 and DXVK 2.6, over lavapipe. WineD3D can't run drcp and ddiv, and this can."""

import gzip
import json
import shutil

import pytest
from harness import ROOT, schema, verdict
from wine import EXE, Wine


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    """Each API's default run, and that of exp, log and sincos."""
    folder = tmp_path_factory.mktemp("dxvk")
    for library in ("d3d9", "d3d11", "dxgi"):
        shutil.copy(f"/usr/lib/dxvk/wine64/{library}.dll.so", folder / f"{library}.dll")
    program = shutil.copy(EXE, folder)
    with Wine(folder / "prefix") as wine:
        env = {"WINEDLLOVERRIDES": wine.variables["WINEDLLOVERRIDES"] + ";d3d9,d3d11,dxgi=n"}
        more = ["--op", "exp2,log2,sin,cos", "--inputs", "compact", "--case", "*"]
        return {
            api + name: wine.run_to(
                folder / f"{api}{name}.json", "--api", api, *options, program=program, env=env, timeout=900
            )
            for api in ("d3d9", "d3d11")
            for name, options in (("", []), ("-transcendentals", more))
        }


@pytest.mark.parametrize("api", ["d3d9", "d3d11"])
def test_dxvk_answers_with_its_version_and_as_its_reference_result_says(runs, api):
    result = runs[api].result
    schema().validate(result)
    assert result["complete"] and "(Wine 10." in result["host"]["release"]
    assert (result["device"]["runtime"], result["device"]["runtime_version"]) == ("DXVK", "2.6.0")
    stored = json.loads(gzip.decompress((ROOT / f"results/reference/dxvk-2.6-{api}.json.gz").read_bytes()))
    for contract in stored["contracts"]:
        assert runs[api].contract(contract["name"])["status"] == contract["status"]


def test_direct3d_9_is_met_and_the_missing_profile_is_asked_for_once(runs):
    run = runs["d3d9"]
    assert run.code == 0 and run.contract("d3d9")["status"] == "pass"
    skipped = [case["profile"] for case in run.result["cases"] if case["state"] != "done"]
    assert len(skipped) > 100 and set(skipped) == {"vs_3_sw"}
    assert run.err.count("err:") == run.err.count("Unsupported VS version") == 1


def test_drcp_and_ddiv_execute_in_every_stage(runs):
    run = runs["d3d11"]
    assert {case["state"] for case in run.result["cases"]} == {"done"}
    assert run.contract("d3d11-double")["status"] == "pass"
    for op in ("drcp", "ddiv"):
        for name in (f"{op}.compute.plain.cs_5_0", f"{op}.vertex.plain.vs_5_0", f"{op}.pixel.plain.ps_5_0"):
            assert verdict(run.case(name), "d3d11-double", "either")["judged"] > 1000
        assert run.case(f"{op}.compute.plain.cs_5_0")["max_ulp"] <= 0.5


def test_direct3d_11_fails_only_where_lavapipe_keeps_denormals(runs):
    run = runs["d3d11"]
    singles = [case for case in run.result["cases"] if case["op"] not in ("drcp", "ddiv")]
    failed = {(case["op"], case["stage"]) for case in singles if verdict(case, "d3d11")["status"] != "pass"}
    assert run.code == 1 and failed == {(op, "compute") for op in ("rcp", "rsq", "div", "sqrt")}


def test_exp_log_and_sincos_fail_only_where_lavapipe_keeps_denormals(runs):
    assert runs["d3d9-transcendentals"].code == 0
    cases = runs["d3d11-transcendentals"].result["cases"]
    assert len(cases) == 4 * 6 and all(verdict(case, "d3d11")["judged"] > 1000 for case in cases)
    failed = [(case, v) for case in cases for v in case["verdicts"] if v["failed"]]
    assert {case["stage"] for case, _ in failed} == {"compute"}
    assert {extent["class"] for _, v in failed for extent in v["extents"]} <= {"denormal", "extreme"}
