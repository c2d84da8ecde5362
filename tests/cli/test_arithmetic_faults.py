"""Faults from the field, as lowerings on a real driver, fail the contracts that they break and no others."""

import pytest
from harness import ROOT

SINGLE = {"d3d8", "d3d9", "d3d11", "vulkan"}

# On lavapipe the plain lowering fails d3d11 too, so there a failure counts only if the fault causes it.
FAULTS = {
    "drcp-single": ({"d3d11-double"}, {"vulkan"}),
    "drcp-newton-short": ({"d3d11-double"}, {"vulkan"}),
    "drcp-newton-wrong-sign": ({"d3d11-double"}, {"vulkan"}),
    "drcp-slice": ({"d3d11-double"}, {"vulkan"}),
    "drcp-low-word-ones": ({"d3d11-double"}, {"vulkan"}),
    "drcp-low-word-pattern": ({"d3d11-double"}, {"vulkan"}),
    "drcp-powers": ({"d3d11-double"}, {"vulkan"}),
    "drcp-minus-inf": ({"d3d11-double"}, {"vulkan"}),
    "rcp-estimate": (SINGLE, set()),
    "rsq-estimate": (SINGLE, set()),
    "rcp-one": ({"d3d8", "d3d9"}, {"vulkan"}),
    "rsq-newton": ({"d3d8", "d3d9", "d3d11"}, {"vulkan"}),
    "rsq-no-abs": ({"d3d8", "d3d9"}, {"vulkan"}),
    "rcp-1e38": ({"d3d8", "d3d9"}, {"vulkan"}),
    "rcp-exponent": (SINGLE, set()),
}


def quick(run, op, *lowering):
    """In compute only, where lavapipe's own drcp meets d3d11-double."""
    contracts = "d3d11-double,vulkan" if op == "drcp" else ",".join(sorted(SINGLE))
    return run("--op", op, "--stage", "compute", "--contract", contracts, *lowering)


def fails_d3d11_on_normal_inputs(done):
    verdicts = [v for case in done.result["cases"] for v in case["verdicts"] if v["contract"] == "d3d11"]
    own = ("zero and denormals", "negative inputs")
    return any(
        not failure["rule"].startswith(own)
        and int(failure["input"], 16) & 0x7FFFFFFF not in range(0x7E800001, 0x7F800000)
        for verdict in verdicts
        for failure in verdict["failures"]
    )


@pytest.mark.parametrize(
    "fault",
    [
        pytest.param(f, marks=[] if f in ("drcp-single", "rsq-estimate") else [pytest.mark.heavy])
        for f in FAULTS
    ],
)
def test_fault_is_caught(run, fault):
    fails, meets = FAULTS[fault]
    done = quick(run, fault.split("-")[0], "--function", ROOT / f"tests/data/faults/{fault}.glsl")
    assert done.code == 1
    status = {contract["name"]: contract["status"] for contract in done.result["contracts"]}
    assert {name: status[name] for name in fails | meets} == dict.fromkeys(fails, "fail") | dict.fromkeys(
        meets, "pass"
    )
    assert "d3d11" not in fails or fails_d3d11_on_normal_inputs(done)
    assert "driver bug" not in done.out and "BUG" not in done.out


def test_the_correct_lowerings_pass_the_same_runs(run):
    assert quick(run, "drcp", "--expr", "1.0lf / x").code == 0
    assert not fails_d3d11_on_normal_inputs(quick(run, "rcp", "--expr", "1.0 / x"))


def test_imprecise_yet_legal_passes(run):
    two_low = "uintBitsToFloat(floatBitsToUint(1.0 / x) - (floatBitsToUint(x) & 1u) * 2u)"
    done = run("--op", "rcp", "--contract", "d3d9,vulkan", "--stage", "compute", "--expr", two_low)
    assert done.code == 0
    assert 2.49 < done.result["cases"][0]["max_ulp"] <= 2.5


def test_the_report_of_a_single_precision_drcp(run):
    done = run("--op", "drcp", "--inputs", "values:3", "--expr", "double(1.0 / float(x))")
    assert "0x3fd5555560000000   0.3333333432674408   178956970.7 ULP high, 25 bits right" in done.out
    assert "allowed   0x3fd5555555555555 .. 0x3fd5555555555556" in done.out
