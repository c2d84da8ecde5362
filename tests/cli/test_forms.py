"""Stages, instructions, forms, behaviours and advice."""

import itertools
import json
import re
import struct

import pytest
from harness import ROOT, rcpcheck, verdict

STAGES = {"compute", "vertex", "hull", "domain", "geometry", "pixel"}


def judged_stages(run, op):
    cases = [case for case in run.result["cases"] if case["op"] == op]
    return {case["stage"] for case in cases if any(v["judged"] for v in case["verdicts"])}


def test_stages(default_run):
    lavapipe, swiftshader = default_run("lavapipe"), default_run("swiftshader")
    for op in ("rcp", "rsq", "drcp"):
        assert judged_stages(lavapipe, op) == STAGES
        assert judged_stages(swiftshader, op) == (set() if op == "drcp" else {"compute", "vertex", "pixel"})
    assert verdict(lavapipe.case("rsq.vertex.plain.abs.szinp"), "d3d9", "prose")["status"] == "pass"
    assert "tessellationShader" in verdict(swiftshader.case("rcp.hull.plain"), "vulkan")["reason"]
    assert "geometryShader" in verdict(swiftshader.case("rcp.geometry.plain"), "vulkan")["reason"]


@pytest.mark.parametrize(
    ("op", "contract"), [("rcp", "d3d9:prose"), ("drcp", "d3d11-double:flush"), ("hrcp", "vulkan")]
)
def test_a_faulty_lowering_fails_in_every_stage(run, op, contract):
    done = run(
        "--op",
        op,
        "--contract",
        contract,
        "--stage",
        "all",
        "--inputs",
        "values:2,3,5",
        "--expr",
        "x == 3.0 ? x : 1.0 / x",
    )
    assert {case["stage"]: case["verdicts"][0]["failed"] for case in done.result["cases"]} == dict.fromkeys(
        STAGES, 1
    )


def test_stages_take_their_vulkan_names():
    names = rcpcheck(
        "list", "--op", "rcp", "--contract", "vulkan", "--stage", "fragment,tess_control"
    ).out.split()
    assert names == ["rcp.hull.plain", "rcp.pixel.plain"]


def test_every_instruction_is_run_and_right(default_run):
    """Each component is worked out on the host, so a wrong swizzle, mask or modifier in GLSL fails here."""
    cases = default_run("lavapipe").result["cases"]
    met = {
        case["instruction"]
        for case in cases
        if "instruction" in case
        and all(v["status"] == "pass" for v in case["verdicts"] if v["reading"] in ("prose", "keep"))
        and any(v["reading"] for v in case["verdicts"])
    }
    modifiers = list(itertools.product(("", "_sat"), ("", "-"), ("", "_abs")))
    for (sat, neg, absolute), mask, swizzle in itertools.product(
        modifiers, ("xy", "zw", "xyzw"), ("xyzw", "xyxy", "zwxy", "zwzw")
    ):
        assert f"drcp{sat} r0.{mask}, {neg}r1{absolute}.{swizzle}" in met
    masks = ["".join(mask) for size in range(1, 5) for mask in itertools.combinations("xyzw", size)]
    for op, mask, selector in itertools.product(("rcp", "rsq"), masks, "xyzw"):
        assert f"{op} r0.{mask}, r1.{selector}" in met
    flushing = default_run("swiftshader").result["cases"]
    vector = [case for case in flushing if case.get("instruction", "").endswith(".wzxy")]
    assert [verdict(case, "d3d11")["status"] for case in vector] == ["pass"] * 16


def components(*arguments):
    """{component: output} of each case that a probe ran."""
    done = rcpcheck("probe", *arguments)
    assert done.code == 0, done.out + done.err
    pattern = r"^    \.(\w+) .*?(?:0x[0-9a-f]+  (\S+)|masked)"
    return [dict(re.findall(pattern, part, re.M)) for part in done.out.split("\n\n")[1:]]


def test_probe_of_instructions():
    assert components("rcp r0.xz, -c5.w", 1, 2, 3, 4, "--profile", "vs_3_0") == [
        {"x": "-0.25", "y": "", "z": "-0.25", "w": ""}
    ]
    assert components("rcp r0.xy, -|r1.yxzw|", -2, 4, "--profile", "ps_5_0") == [
        {"x": "-0.25", "y": "-0.5", "z": "", "w": ""}
    ]
    assert components("drcp r0.xy, -r1_abs.zwxy", 2, -4) == [{"xy": "-0.25", "zw": ""}]
    assert components("DRCP_SAT r0, r1", "nan", 0.5) == [{"xy": "0", "zw": "1"}]


def test_the_directx_8_examples(default_run):
    for driver in ("lavapipe", "swiftshader"):
        pictures = [case for case in default_run(driver).result["cases"] if case.get("picture")]
        assert [verdict(case, "d3d8", "prose")["status"] for case in pictures] == ["pass"] * 4
    # Either selector comes out white, so the values before the clamp tell them apart.
    assert [case["x"] for case in components("rcp r1, c5", 0, 0, 0, 0.5, "--profile", "vs_1_0")] == [
        "inf",
        "2",
    ]
    assert [case["x"][:6] for case in components("rsq r1, c5", 0.2, 0, 0, 0, "--profile", "vs_1_0")] == [
        "2.2360",
        "inf",
    ]


@pytest.mark.parametrize(
    ("instruction", "profile", "said"),
    [
        ("rcp r0, c5", "vs_2_0", "replicate swizzle"),
        ("rcp r0, c5.xyzw", "vs_3_0", "replicate swizzle"),
        ("rcp_sat r0, c5.x", "vs_1_1", "no _sat"),
        ("drcp r0, r1", "vs_4_0", "shader model 5"),
        ("rcp r0, r1", "ps_4_1", "shader model 5"),
        ("drcp r0.x, r1", "cs_5_0", "splits a double"),
        ("drcp r0.yz, r1", "cs_5_0", "splits a double"),
        ("drcp r0, r1.yxzw", "cs_5_0", ".zwxy"),
        ("rcp r0.zx, r1.x", "cs_5_0", "in the order"),
        ("rcp r0 r1", "cs_5_0", "comma"),
        ("div r0, r1", "cs_5_0", "rcp, rsq, drcp"),
    ],
)
def test_a_profile_refuses_what_it_forbids(instruction, profile, said):
    done = rcpcheck("probe", instruction, 1, "--profile", profile)
    assert done.code == 2
    assert said in done.err


def test_a_profile_picks_contracts(run):
    for profile, contracts in [
        ("vs_1_0", ["d3d8"]),
        ("vs_1_1", ["d3d8", "d3d9"]),
        ("cs_5_0", ["d3d11", "d3d11-double"]),
    ]:
        done = run("--profile", profile, "--inputs", "values:2")
        assert [contract["name"] for contract in done.result["contracts"]] == contracts


def test_forms(default_run):
    run = default_run("lavapipe")
    for op, form in itertools.product(
        ("rcp", "drsq"), ("x1", "x2", "x3", "uniform", "push", "constant", "rte", "szinp")
    ):
        assert verdict(run.case(f"{op}.compute.plain.{form}"), "vulkan")["status"] == "pass"
    for case in run.result["cases"]:
        if case["operand"] == "constant":
            assert [v["contract"] for v in case["verdicts"]] == ["vulkan"]
        if case["op"] in ("hrcp", "hrsq"):
            assert case["tested"] == 65536
    relaxed = run.case("rcp.compute.plain.relaxed")
    assert relaxed["verdicts"] == []
    assert relaxed["statistics"]["accuracy_bits"] > 10


def test_a_modes_rules_count_only_from_float_load_to_float_store(run):
    done = run(
        "--op", "rcp", "--stage", "compute,pixel", "--inputs", "values:0,nan", "--contract", "vulkan,d3d9"
    )
    assert verdict(done.case("rcp.compute.plain.szinp"), "vulkan")["judged"] == 2
    assert verdict(done.case("rcp.pixel.plain.szinp"), "vulkan")["judged"] == 0
    assert verdict(done.case("rcp.compute.plain"), "vulkan")["judged"] == 0


def verbose(run):
    return rcpcheck("report", "--verbose", run.path).out


def test_behaviours(default_run):
    lavapipe, swiftshader = (
        {b["name"]: b for b in default_run(d).result["behaviours"]} for d in ("lavapipe", "swiftshader")
    )
    for name in (
        "rcp.denormal-input-flush",
        "rsq.denormal-input-flush",
        "rcp.denormal-result-flush",
        "rcp.fold-times-reciprocal",
    ):
        assert (lavapipe[name]["observed"], swiftshader[name]["observed"]) == (False, True), name
    assert lavapipe["rcp.fold-double-reciprocal"]["observed"]
    assert swiftshader["rcp.fold-double-reciprocal"]["observed"]
    assert swiftshader["rcp.denormal-result-flush"]["input"] == "0x7e800001"
    assert "x * (1/x) is folded to 1, even for 0" in verbose(default_run("swiftshader"))
    assert lavapipe["rcp.times-reciprocal"]["example"] == "x = 41 gives 0.99999994, not 1"
    constant = lavapipe["rsq.abs-constant-differs"]
    assert (constant["input"], constant["output"], constant["expected"]) == (
        "0x80000000",
        "0xff800000",
        "0x7f800000",
    )
    assert "misses d3d8, d3d9" in constant["summary"]
    assert "shaderFloat64" in swiftshader["drcp.denormal-input-flush"]["reason"]


@pytest.mark.parametrize("op", ["hrcp", "rcp", "drcp"])
def test_the_fma_behaviour_tells_a_fused_product_from_a_rounded_one(default_run, op):
    (entry,) = (
        entry
        for entry in json.loads((ROOT / "cases/behaviours.json").read_text())["behaviours"]
        if entry["name"] == "fma-not-fused" and op in entry["ops"]
    )
    x, addend = int(entry["inputs"].removeprefix("values:")), int(re.search(r"-\d+", entry["expr"])[0])
    code = {"hrcp": "e", "rcp": "f", "drcp": "d"}[op]
    (rounded,) = struct.unpack(code, struct.pack(code, x * x))
    assert (x * x + addend, int(rounded) + addend) == (int(entry["expected"]), 0)
    found = next(
        b for b in default_run("lavapipe").result["behaviours"] if b["name"] == f"{op}.fma-not-fused"
    )
    assert found["tested"] == 1 and (not found["observed"] or found["example"].endswith("gives 0, not 1"))


@pytest.mark.heavy
@pytest.mark.parametrize("op", ["rcp", "rsq"])
@pytest.mark.parametrize(("contract", "reading"), [("d3d11", None), ("d3d9", "pseudocode")])
def test_advice_can_be_pasted(default_run, run, tmp_path, op, contract, reading):
    plain = default_run("lavapipe")
    advice = next(
        a for a in plain.result["advice"] if (a["contract"], a["reading"], a["op"]) == (contract, reading, op)
    )
    assert advice["expr"] in " ".join(verbose(plain).split())
    chosen = ["--op", op, "--contract", f"{contract}:{reading}" if reading else contract]
    (tmp_path / "guard.glsl").write_text(advice["function"])
    assert run(*chosen, "--expr", advice["expr"]).code == 0
    assert run(*chosen, "--function", tmp_path / "guard.glsl", "--inputs", "compact").code == 0
    assert run(*chosen, "--lowering", advice["lowering"], "--inputs", "compact").code == 0
    assert run(*chosen, "--inputs", "compact").code == 1


def test_one_op_in_full_equals_its_part_of_the_default_run(default_run, run):
    """This is also the sanitized build's way through forms, instructions, behaviours and advice."""
    whole = default_run("lavapipe").result
    part = run("--op", "rsq", "--stage", "compute,pixel", "--contract", "d3d11,vulkan", "--verbose").result
    fingerprints = {case["name"]: case["fingerprint"] for case in whole["cases"]}
    assert any("instruction" in case for case in part["cases"])
    assert all(fingerprints[case["name"]] == case["fingerprint"] for case in part["cases"])
    observed = [{b["name"] for b in result["behaviours"] if b["observed"]} for result in (part, whole)]
    assert observed[0] == {name for name in observed[1] if name.startswith("rsq.")}
    assert [advice["lowering"] for advice in part["advice"]] == ["flush-denormals"]


def test_only_a_guard_that_passed_is_advised(default_run):
    advice = {(a["contract"], a["reading"], a["op"]): a for a in default_run("lavapipe").result["advice"]}
    assert advice["ieee", None, "rsq"]["lowering"] is None
    assert advice["d3d9", "pseudocode", "rcp"]["tried"] == ["nmin"]


@pytest.mark.parametrize(
    ("lowering", "outputs"),
    [
        ("bare", ["-inf", "nan", "1.7014118e+38"]),
        ("nmin", ["-inf", "3.4028235e+38", "1.7014118e+38"]),
        ("zero-to-max", ["3.4028235e+38", "nan", "1.7014118e+38"]),
        ("inf-to-max", ["-3.4028235e+38", "nan", "1.7014118e+38"]),
        ("inf-to-zero", ["-0", "nan", "1.7014118e+38"]),
        ("flush-denormals", ["-inf", "nan", "inf"]),
    ],
)
def test_named_lowerings(lowering, outputs):
    done = rcpcheck("probe", "rcp", "-0", "nan", "0x00400000", "--lowering", lowering, "--contract", "d3d11")
    assert re.findall(r"got +0x\w+  (\S+)", done.out) == outputs
