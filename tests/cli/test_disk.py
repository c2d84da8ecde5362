"""A full disk, a kill in mid-write and runs side by side lose no earlier result."""

import json
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import BUILD, environment, rcpcheck

ONE_CASE = ["run", "--contract", "vulkan", "--op", "rcp", "--inputs", "random:512"]


def disk(fault):
    """See tests/preload/disk.c."""
    return {
        "LD_PRELOAD": str(BUILD / "tests/librcpcheck_test_disk.so"),
        "RCPCHECK_DISK": fault,
        "ASAN_OPTIONS": environment()["ASAN_OPTIONS"] + ":verify_asan_link_order=0",
    }


def files(folder, pattern):
    return {path: path.read_bytes() for path in folder.rglob(pattern) if path.is_file()}


@pytest.mark.parametrize("place", [["--json", "result.json"], []], ids=["named", "default"])
def test_a_failed_write_leaves_the_earlier_result(tmp_path, place):
    assert rcpcheck(*ONE_CASE, *place, cwd=tmp_path).code == 0
    before = files(tmp_path, "*")
    assert len(before) == 1
    for fault in ("full", "late"):
        full = rcpcheck(*ONE_CASE, *place, "--seed", 2, env=disk(fault), cwd=tmp_path)
        assert full.code == 3 and "No space left on device" in full.err
        assert files(tmp_path, "*") == before
    killed = rcpcheck(*ONE_CASE, *place, "--seed", 2, env=disk("kill"), cwd=tmp_path)
    assert killed.code == -signal.SIGKILL and files(tmp_path, "*.json") == before
    assert rcpcheck(*ONE_CASE, *place, cwd=tmp_path).code == 0


def test_the_report_is_shown_though_it_cannot_be_saved():
    full = rcpcheck(*ONE_CASE, "--json", "/dev/full")
    assert full.code == 3 and "can't write /dev/full" in full.err and "PASS: " in full.out


def side_by_side(folder, *place):
    with ThreadPoolExecutor(4) as pool:
        codes = pool.map(lambda seed: rcpcheck(*ONE_CASE, "--seed", seed, *place, cwd=folder).code, range(4))
        assert list(codes) == [0] * 4
    results = [json.loads(text) for text in files(folder, "*").values()]
    assert all(result["complete"] for result in results)
    return sorted(result["options"]["seed"] for result in results)


@pytest.mark.heavy
def test_runs_in_one_folder_each_keep_their_result(tmp_path):
    assert side_by_side(tmp_path) == [0, 1, 2, 3]


@pytest.mark.heavy
def test_runs_to_one_file_leave_one_of_them_whole(tmp_path):
    assert len(side_by_side(tmp_path, "--json", "result.json")) == 1
