"""Lavapipe, made by the test layer to act like hardware that is not here."""

import json
from pathlib import Path

import pytest
from harness import manifest, rcpcheck, run_to
from layer import NAME, layer, notes

# Several batches to a case, the last one short, through both the compute and the graphics path.
SAMPLE = ["--op", "rcp,drcp,hrsq", "--stage", "compute,hull", "--inputs", "random:5000", "--batch", 2048]
ONE_CASE = ["--contract", "vulkan", "--op", "rcp", "--inputs", "random:512"]


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return run_to(tmp_path_factory.mktemp("plain") / "result.json", *SAMPLE)


def assert_same_figures(faked, plain):
    """Returns the reasons for which cases were skipped."""
    assert faked.result["complete"] and NAME in faked.out
    assert faked.result["device"]["layers"][-2:] == ["VK_LAYER_KHRONOS_validation", NAME]
    assert [case["name"] for case in faked.result["cases"]] == [
        case["name"] for case in plain.result["cases"]
    ]
    ran = [case for case in faked.result["cases"] if case["state"] == "done"]
    assert ran and all(case == plain.case(case["name"]) for case in ran)
    return {case["reason"] for case in faked.result["cases"] if case not in ran}


def test_a_discrete_gpu_gives_the_same_figures(run, plain):
    faked = run(*SAMPLE, env=layer("discrete", validate=True))
    assert assert_same_figures(faked, plain) == set()
    assert faked.result["device"]["type"] == "discrete"
    assert set(notes(faked)) == {"the small heap refuses", "memory that is not coherent is mapped"}


def test_a_phone_gives_the_same_figures_and_skips_the_rest(run, plain):
    faked = run(*SAMPLE, env=layer("phone", validate=True))
    reasons = " ".join(assert_same_figures(faked, plain))
    assert "shaderFloat64" in reasons and "tessellationShader" in reasons
    assert faked.result["device"]["api_version"] == "1.1.0"
    assert faked.contract("d3d11-double")["status"] == "skip" and not notes(faked)


@pytest.mark.heavy
def test_a_phone_runs_the_whole_default_plan_within_its_limits(run, default_run):
    faked = run(env=layer("phone", validate=True))
    assert faked.code == 0 and not notes(faked)
    ran = [case for case in faked.result["cases"] if case["state"] == "done"]
    assert {case["stage"] for case in ran} == {"compute", "vertex", "pixel"}
    plain = default_run("lavapipe")
    assert [case["name"] for case in ran if case != plain.case(case["name"])] == []


def test_a_device_with_only_a_compute_queue_and_no_extensions(run, plain):
    faked = run("--contract", "vulkan", *SAMPLE, env=layer("bare", validate=True))
    assert faked.code == 0 and not notes(faked)
    assert [case["name"] for case in faked.result["cases"] if case["state"] == "done"] == [
        "rcp.compute.plain"
    ]
    assert faked.case("rcp.compute.plain")["fingerprint"] == plain.case("rcp.compute.plain")["fingerprint"]
    assert "graphicsQueue" in faked.case("rcp.hull.plain")["reason"]
    assert faked.result["device"]["float_controls_32"] == []


def test_nothing_judged_is_no_pass(run):
    assert run("--op", "drcp", "--inputs", "random:512", env=layer("phone")).code == 77


def test_a_vulkan_1_0_device_is_refused_with_the_reason():
    listed = rcpcheck("devices", env=layer("vulkan-1.0"))
    assert listed.code == 3 and "none has Vulkan 1.1" in listed.err


def lavapipe_manifest(path, **changes):
    """Another manifest for the same library."""
    original = json.loads(Path(manifest("lavapipe")).read_text())
    path.write_text(json.dumps({"file_format_version": "1.0.1", "ICD": original["ICD"] | changes}))
    return str(path)


def test_a_portability_driver_is_found_and_gives_the_same_figures(run, plain, tmp_path):
    hidden = lavapipe_manifest(tmp_path / "portable.json", is_portability_driver=True)
    settings = {"VK_ICD_FILENAMES": hidden, "MVK_CONFIG_FAST_MATH_ENABLED": "0", "MVK_CONFIG_LOG_LEVEL": "1"}
    faked = run(*SAMPLE, env=layer("portability", validate=True) | settings)
    assert assert_same_figures(faked, plain) == set() and not notes(faked)
    assert faked.result["device"]["portability"]
    assert faked.result["device"]["environment"] == [{"name": "MVK_CONFIG_FAST_MATH_ENABLED", "value": "0"}]


@pytest.mark.parametrize(
    "profile, driver_id, raw, version",
    [
        ("nvidia", 4, 1493811200, "356.39"),
        ("nvidia,bare", 0, 1493811200, "356.39"),
        ("intel", 5, 1659286, "101.4502"),
        ("qualcomm", 8, 2148765696, "512.313.0"),
    ],
)
def test_a_vendors_version_is_decoded_and_kept_raw(run, profile, driver_id, raw, version):
    faked = run(*ONE_CASE, env=layer(profile))
    device = faked.result["device"]
    assert (device["driver_id"], device["driver_version_raw"]) == (driver_id, raw)
    assert device["driver_version"] == version and version in faked.out


def widths(run, mode):
    """For each shader that declared the SPIR-V execution mode, the widths that it did so for."""
    declared = [
        [pair.split("/") for pair in note.split()[1:]] for note in notes(run) if note.startswith("modes")
    ]
    return {
        tuple(sorted(int(bits) for number, bits in pairs if int(number) == mode)) for pairs in declared
    } - {()}


@pytest.mark.parametrize(
    "independence, flushed, preserved",
    [("all", (32,), (64,)), ("32-bit-only", (32,), (16, 64)), ("none", (16, 32, 64), (16, 32, 64))],
)
def test_tied_widths_get_the_same_mode(run, independence, flushed, preserved):
    arguments = ["--contract", "d3d11,d3d11-double", "--op", "rcp,drcp", "--inputs", "1..1.0000000000001"]
    faked = run(*arguments, env=layer(f"controls-{independence}", validate=True))
    assert faked.code == 0 and faked.result["device"]["denorm_independence"] == independence
    assert widths(faked, mode=4460) == {flushed} and widths(faked, mode=4459) == {preserved}


def test_a_promise_to_flush_that_is_not_kept_is_a_vulkan_failure(run):
    arguments = ["--contract", "vulkan,d3d11", "--op", "rcp", "--inputs", "values:0x1p127"]
    assert run(*arguments, env=layer("controls-all")).contract("vulkan")["status"] == "fail"
    assert run(*arguments).contract("vulkan")["status"] == "skip"


def test_float_controls_2_is_used_where_it_is_offered(run):
    # Without validation: Debian 12's is older than the extension, so the test layer checks its rules.
    faked = run("--contract", "vulkan", "--case", "rsq.compute.*nofastmath*", env=layer("controls2"))
    assert faked.code == 0 and "FPFastMathDefault" in notes(faked)
    assert "FPFastMathDefault" in faked.result["device"]["float_controls_32"]
    assert all(case["state"] == "done" for case in faked.result["cases"])


def test_a_failure_carries_the_drivers_listing(run):
    passed = run(*ONE_CASE, env=layer("disassembly"))
    assert passed.code == 0 and "disassembly" not in passed.result["cases"][0]
    failed = run(*ONE_CASE, "--verbose", env=layer("disassembly", fault="wrong-compute", validate=True))
    listing = failed.result["cases"][0]["disassembly"]
    assert failed.code == 1 and "v_rcp_f32" in listing and "s_endpgm" in listing and "not text" not in listing
    assert listing.index("s_endpgm") < listing.index("load_const") and len(listing) < 33000
    assert "\x1b" not in failed.out and notes(failed)


def test_one_gpu_listed_twice_is_chosen_by_index_and_gets_two_results(tmp_path):
    env = {"VK_ICD_FILENAMES": ":".join(lavapipe_manifest(tmp_path / name) for name in ("a.json", "b.json"))}
    by_name = rcpcheck("run", *ONE_CASE, "--device", "llvmpipe", env=env, cwd=tmp_path)
    assert by_name.code == 2 and "several devices match" in by_name.err
    assert rcpcheck("run", *ONE_CASE, "--device", 1, "--json", "-", env=env).code == 0
    assert rcpcheck("run", *ONE_CASE, "--device", "all", env=env, cwd=tmp_path).code == 0
    assert len(list(tmp_path.glob("results/*.json"))) == 2


def test_implicit_layers_are_recorded_and_can_be_turned_off(run):
    assert run(*ONE_CASE).result["device"]["layers"] == ["VK_LAYER_MESA_device_select"]
    assert run(*ONE_CASE, "--no-implicit-layers", env=layer()).result["device"]["layers"] == [NAME]
