"""Runs the built executable on the two real drivers, always with a time limit."""

import functools
import glob
import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import jsonschema

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("RCPCHECK_BUILD", ROOT / "build")).resolve()
RCPCHECK = BUILD / "rcpcheck"
# Makes the default runs, which take a sanitized build minutes.
PLAIN_RCPCHECK = Path(os.environ.get("RCPCHECK_PLAIN", RCPCHECK))
# Where lavapipe and the validation layer come from: Debian, or conda-forge for today's versions.
CURRENT = os.environ.get("RCPCHECK_CURRENT")
VULKAN = Path(CURRENT or "/usr") / "share/vulkan"

VALIDATION = {"VK_INSTANCE_LAYERS": "VK_LAYER_KHRONOS_validation"} | (
    {"VK_LAYER_PATH": f"{VULKAN}/explicit_layer.d", "VK_LAYER_VALIDATE_SYNC": "1"}
    if CURRENT
    else {"VK_LAYER_ENABLES": "VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT"}
)


@functools.cache
def manifest(driver):
    """The ICD manifest of "lavapipe", "swiftshader" or "radeon". A missing driver fails the test."""
    pattern = {
        "lavapipe": f"{VULKAN}/icd.d/lvp_icd*.json",
        "radeon": "/usr/share/vulkan/icd.d/radeon_icd*.json",
        "swiftshader": "/usr/lib/chromium/vk_swiftshader_icd.json",
    }[driver]
    found = sorted(glob.glob(pattern), key=lambda path: os.uname().machine not in path)
    assert found, f"{driver} is not installed; tools/test.sh installs it"
    return found[0]


def environment(driver="lavapipe", **extra):
    """`driver` may join several with '+'."""
    env = {name: value for name, value in os.environ.items() if not name.startswith(("VK_", "RCPCHECK_"))}
    env["VK_ICD_FILENAMES"] = ":".join(manifest(name) for name in driver.split("+"))
    # GCC 12's runtime misreads a driver's thread-local block at one alignment, and then crashes at exit.
    env["ASAN_OPTIONS"] = "exitcode=99:handle_segv=0:quarantine_size_mb=64:intercept_tls_get_addr=0"
    env["LSAN_OPTIONS"] = f"suppressions={ROOT}/tests/data/driver_leaks.supp:print_suppressions=0"
    return env | extra


@functools.cache
def schema():
    return jsonschema.Draft202012Validator(json.loads((ROOT / "results/schema.json").read_text()))


@dataclass
class Run:
    code: int
    out: str
    err: str
    path: Path | None = None

    @functools.cached_property
    def result(self):
        return json.loads(self.path.read_text())

    def case(self, name):
        return next(case for case in self.result["cases"] if case["name"] == name)

    def contract(self, name):
        return next(contract for contract in self.result["contracts"] if contract["name"] == name)


def verdict(case, contract, reading=None):
    return next(v for v in case["verdicts"] if v["contract"] == contract and v["reading"] == reading)


def check_quiet(text):
    """The driver runs in a child, whose exit code is not ours, so its complaints are read from its output."""
    for complaint in ("Sanitizer", "runtime error:", "Validation Error", "Validation Warning", "SYNC-HAZARD"):
        assert complaint not in text, text[:4000]


def rcpcheck(*args, driver="lavapipe", env=None, cwd=None, stdin=None, timeout=300, program=RCPCHECK):
    done = subprocess.run(
        [program, *map(str, args)],
        env=environment(driver, **(env or {})),
        cwd=cwd,
        input=stdin or b"",
        capture_output=True,
        timeout=timeout,
    )
    run = Run(done.returncode, done.stdout.decode(), done.stderr.decode(errors="replace"))
    check_quiet(run.out + run.err)
    return run


def run_to(path, *args, **options):
    """`rcpcheck run`, with its result in `path`."""
    run = rcpcheck("run", *args, "--json", path, **options)
    run.path = Path(path)
    return run
