"""--api d3d9 and d3d11, on WineD3D's OpenGL renderer, and under a runtime that makes mistakes."""

import shlex
import shutil
import struct
import subprocess

import pytest
from harness import ROOT, rcpcheck, schema, verdict
from serving import Server
from wine import EXE

RCP9 = ["--api", "d3d9", "--contract", "d3d9", "--op", "rcp"]


@pytest.fixture(scope="module")
def faulty(wine, tmp_path_factory):
    """`faulty(FAULT)` gives the options that run a copy of the executable with that runtime beside it."""
    folder = tmp_path_factory.mktemp("faulty")
    sources = [ROOT / "tests/windows/faulty_runtime.c", ROOT / "host/device/d3d11/checksum.c"]
    compiler = ["x86_64-w64-mingw32-gcc", "-shared", "-Wall", "-Wextra", "-Werror", f"-I{ROOT}/host"]
    subprocess.run([*compiler, *sources, "-o", folder / "d3d9.dll"], check=True)
    shutil.copy(folder / "d3d9.dll", folder / "d3d11.dll")
    overrides = wine.variables["WINEDLLOVERRIDES"] + ";d3d9,d3d11=n,b"
    program = shutil.copy(EXE, folder)
    return lambda fault: {"program": program, "env": {"FAULT": fault, "WINEDLLOVERRIDES": overrides}}


@pytest.fixture(scope="module")
def nine(wine, tmp_path_factory):
    return wine.run_to(tmp_path_factory.mktemp("d3d9") / "r.json", "--api", "d3d9", timeout=1200)


@pytest.fixture(scope="module")
def eleven(wine, tmp_path_factory):
    return wine.run_to(tmp_path_factory.mktemp("d3d11") / "r.json", "--api", "d3d11", timeout=1200)


def specials(case):
    return {pair["input"]: pair["output"] for pair in case["specials"]}


def broken_rules(run, op=None):
    cases = [case for case in run.result["cases"] if op in (None, case["op"])]
    return {rule["rule"] for case in cases for v in case["verdicts"] for rule in v.get("rules", [])}


def test_wined3d_meets_direct3d_9_in_every_profile_that_it_takes(nine):
    assert nine.code == 0, nine.out
    schema().validate(nine.result)
    required = {contract["name"]: contract["required"] for contract in nine.result["contracts"]}
    assert required == {"d3d8": False, "d3d9": True}
    assert nine.contract("d3d9")["reading"] == "prose" and nine.contract("d3d8")["status"] == "pass"
    done = [case for case in nine.result["cases"] if case["state"] == "done"]
    for profile in ("vs_1_1", "vs_2_0", "vs_2_x", "vs_2_sw", "vs_3_0"):
        assert sum(case["profile"] == profile for case in done) > 120
    assert {case["profile"] for case in done if any(v["contract"] == "d3d8" for v in case["verdicts"])} == {
        "vs_1_1"
    }
    assert {case["profile"] for case in done if "sat" in case["name"]} <= {"vs_3_0", "vs_3_sw"}
    assert specials(nine.case("rcp.vertex.plain.vs_3_0"))["0x00000000"] == "0x7f800000"
    assert specials(nine.case("rsq.vertex.plain.abs.vs_3_0"))["0xc0800000"] == "0x3f000000"


def test_wined3d_is_not_taken_for_the_gpu_that_it_names(nine, eleven, tmp_path):
    with Server(tmp_path / "db") as server:
        for run, api in ((nine, "d3d9"), (eleven, "d3d11")):
            device = run.result["device"]
            assert (device["api"], device["runtime"], device["vendor_id"]) == (api, "Wine", 0)
            assert device["name"].startswith("WineD3D, posing as ")
            assert f"(Wine {device['runtime_version']})" in run.result["host"]["release"]
            server.add(run.path.read_bytes())
        labels = sorted(entry["labels"] for entry in server.listed())
    assert labels == [["d3d11", "translated"], ["d3d9", "translated"]]


def test_direct3d_11_runs_in_three_stages_and_doubles_wait_for_their_feature(eleven):
    schema().validate(eleven.result)
    assert eleven.result["complete"] and all(contract["required"] for contract in eleven.result["contracts"])
    for case in eleven.result["cases"]:
        if case["op"] in ("drcp", "ddiv"):
            assert case["reason"] == "the device lacks ExtendedDoublesShaderInstructions"
        else:
            assert case["state"] == "done" and "not_carried" not in case
    for op in ("rcp", "rsq", "div", "sqrt"):
        for name in (f"{op}.compute.plain.cs_5_0", f"{op}.vertex.plain.vs_5_0", f"{op}.pixel.plain.ps_5_0"):
            assert eleven.case(name)["statistics"]["measured"] > 1000
            assert eleven.case(name)["max_ulp"] < 2 or op == "div"
    assert "masked components keep their bits" not in broken_rules(eleven)


def test_exp_log_and_sincos_run_in_every_profile_that_has_them(transcendentals):
    run = transcendentals["d3d9"]
    assert run.code == 0 and run.contract("d3d9")["status"] == "pass", run.out
    done = [case for case in run.result["cases"] if case["state"] == "done"]
    ran = {
        op: {case["profile"] for case in done if case["op"] == op} for op in ("exp2", "log2", "sin", "cos")
    }
    assert ran["sin"] == ran["cos"] == {"vs_2_0", "vs_2_x", "vs_3_0"}
    assert ran["exp2"] == ran["log2"] == ran["sin"] | {"vs_1_1", "vs_2_sw"}
    assert specials(run.case("log2.vertex.plain.abs.vs_1_1"))["0xc0800000"] == "0x40000000"
    at_one = {"exp2": 2.0, "log2": 0.0, "sin": 0.841471, "cos": 0.540302}
    for case in done + transcendentals["d3d11"].result["cases"]:
        (output,) = struct.unpack(">f", bytes.fromhex(specials(case)["0x3f800000"][2:]))
        assert abs(output - at_one[case["op"]]) < 1e-6, case["name"]
        assert case["statistics"]["measured"] > 1000


def test_wined3d_is_blamed_for_its_log_of_a_negative_and_not_for_its_cosine(transcendentals):
    run = transcendentals["d3d11"]
    schema().validate(run.result)
    assert run.code == 1 and len(run.result["cases"]) == 4 * 6
    assert "negative inputs give NaN" in broken_rules(run, "log2") and not broken_rules(run, "cos")


def test_wined3d_is_blamed_for_its_rsq_of_a_negative(wine, eleven, tmp_path):
    """It takes the absolute value first, as Direct3D 9 does."""
    assert eleven.code == 1 and "negative inputs give NaN" in broken_rules(eleven, "rsq")
    assert "breaks Direct3D 11's rules" in eleven.out and "Vulkan" not in eleven.out
    again = next(line for line in eleven.out.splitlines() if "again:" in line and " rsq " in line)
    assert wine(*shlex.split(again)[2:]).code == 1
    assert rcpcheck("repro", eleven.path, "--out", tmp_path).code == 0
    [folder] = tmp_path.glob("rsq*negative-inputs*")
    report = (folder / "report.md").read_text()
    assert (
        "rsq r0, r1" in report and "0x43425844" in report and "any NaN" in report and "Vulkan" not in report
    )


def test_what_the_harness_loses_is_not_blamed_on_the_instruction(wine, tmp_path):
    """IEEE 754 wants -0 and denormals, which no interpolator here hands on."""
    values = "values:-inf,0x7f000000,-0,4"
    run = wine.run_to(
        tmp_path / "r.json", "--api", "d3d9", "--contract", "ieee", "--op", "rcp", "--inputs", values
    )
    [case] = run.result["cases"]
    assert run.code == 0 and {"-0", "denormals"} <= set(case["not_carried"])
    assert specials(case)["0xff800000"] == "0x00000000"
    assert verdict(case, "ieee")["judged"] == 2, "4, and -0, whose -inf shows that it arrived"
    assert "is not judged" in " ".join(run.out.split())


def test_a_renderer_that_draws_nothing_gets_no_verdict(wine, tmp_path):
    env = {"WINE_D3D_CONFIG": "renderer=vulkan"}
    run = wine.run_to(tmp_path / "r.json", *RCP9, "--inputs", "special", env=env)
    assert run.code == 3 and run.contract("d3d9")["status"] == "error" and not broken_rules(run)


@pytest.mark.parametrize(
    "fault, case, rule",
    [
        ("none", "rcp.vertex.plain.vs_3_0.asm.xz.neg-w", None),
        ("large-points", "rcp.vertex.plain.vs_3_0.asm.xz.neg-w", None),
        ("opcode", "rcp.vertex.plain.vs_1_1", "inputs in (1, 2): 2^-22 absolute"),
        ("mask", "rcp.vertex.plain.vs_2_0.asm.xz.w", "masked components keep their bits"),
        ("negation", "rcp.vertex.plain.vs_3_0.asm.xz.neg-w", "1 gives exactly 1"),
    ],
)
def test_a_wrong_instruction_is_caught(wine, faulty, tmp_path, fault, case, rule):
    run = wine.run_to(tmp_path / "r.json", *RCP9, "--case", case, **faulty(fault))
    assert run.result["device"]["runtime"] == "unknown", "the library beside the executable answers"
    assert run.code == (1 if rule else 0), run.out
    assert not rule or (rule in broken_rules(run) and "breaks Direct3D 9's rules" in run.out)


def test_wine_is_not_tested_in_place_of_the_library_beside_the_executable(wine, faulty):
    run = wine("devices", "--api", "d3d9", program=faulty("none")["program"])
    assert run.code == 3 and "WINEDLLOVERRIDES" in run.err


@pytest.mark.parametrize("fault, code", [("none", 0), ("opcode", 1)])
def test_a_wrong_instruction_is_caught_in_direct3d_11(wine, faulty, fault, code):
    run = wine("probe", "rcp", "4", "--api", "d3d11", **faulty(fault))
    assert run.code == code and ("0x40000000" in run.out) == bool(code), run.out + run.err


@pytest.mark.parametrize("fault, reason", [("move", "the same shader turns"), ("drop", "dropped work")])
def test_a_broken_harness_is_an_error_and_no_verdict(wine, faulty, tmp_path, fault, reason):
    run = wine.run_to(tmp_path / "r.json", *RCP9, "--inputs", "special", **faulty(fault))
    assert run.code == 3 and reason in run.result["reason"] and not broken_rules(run)


def test_closing_the_console_is_an_interrupt_and_no_crash(wine, faulty, tmp_path):
    run = wine.run_to(tmp_path / "r.json", *RCP9, "--inputs", "special", **faulty("console-closes"))
    assert (run.code, run.result["reason"]) == (3, "interrupted")
    assert "error" not in {case["state"] for case in run.result["cases"]}


@pytest.mark.parametrize("api", ["d3d9", "d3d11"])
def test_shards_of_a_sweep_join_into_the_whole(wine, tmp_path, api):
    sweep = ["--api", api, "--contract", api, "--op", "rcp", "--stage", "vertex", "--inputs", "1..1.25"]
    whole = wine.run_to(tmp_path / "whole.json", *sweep, "--batch", "2000000")
    parts = [wine.run_to(tmp_path / f"{i}.json", *sweep, "--shard", f"{i}/2").path for i in (1, 2)]
    merged = rcpcheck("merge", *parts, "--json", tmp_path / "merged.json")
    merged.path = tmp_path / "merged.json"
    assert (whole.code, merged.code) == (0, 0) and merged.result["cases"] == whole.result["cases"]
    assert whole.result["cases"][0]["tested"] == 2**21 + 1 and whole.result["cases"][0]["misrounded"] == 0


def test_devices_list_and_probe_take_the_api(wine):
    assert "vs_3_0" in wine("devices", "--api", "d3d9").out
    listed = wine("list", "--api", "d3d11", "--profile", "ps_4_1", "--op", "div").out.split()
    assert listed == ["div.pixel.plain.ps_4_1", "div.pixel.plain.ps_4_1.exponents"]
    run = wine("probe", "rcp r0.xz, -c5.w", "1", "2", "3", "4", "--api", "d3d9", "--profile", "vs_2_0")
    assert run.code == 0 and run.out.count("0xbe800000") == 2 and "vs_2_0" in run.out


def test_direct3d_gives_no_listing(wine):
    run = wine("disassemble", "--api", "d3d11")
    assert run.code == 77 and "Direct3D 11 has no way" in run.err


@pytest.mark.parametrize(
    "options, words",
    [
        (["--contract", "vulkan"], "does not apply to Direct3D 9"),
        (["--op", "rcp", "--expr", "1.0 / x"], "runs the instruction itself"),
        (["--profile", "cs_5_0"], "the choices are: vs_3_0"),
        (["--op", "drcp"], "no case is selected"),
        (["--stage", "pixel"], "no case is selected"),
    ],
)
def test_what_direct3d_9_lacks_is_a_usage_error(wine, options, words):
    run = wine("list", "--api", "d3d9", *options)
    assert run.code == 2 and words in run.err
