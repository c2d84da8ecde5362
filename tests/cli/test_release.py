"""What each release wrote, in tests/data/release-*, still works. Never make those files again."""

import json
import re
import shutil

import pytest
from harness import ROOT, rcpcheck, schema
from serving import API, Server

OLD = ROOT / "tests/data/release-1.0"
NEXT = ROOT / "tests/data/release-1.1"
RESULTS = ["pass", "fail", "incomplete", "hung", "shard-1", "shard-2", "recording"]


def old(name):
    return json.loads((OLD / f"{name}.json").read_text())


def keeps(new, earlier):
    """Whether every field of the earlier value stands unchanged in the new one."""
    if isinstance(earlier, dict):
        return all(name in new and keeps(new[name], value) for name, value in earlier.items())
    if isinstance(earlier, list):
        return len(new) == len(earlier) and all(map(keeps, new, earlier))
    return new == earlier


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_opens(name, tmp_path):
    path = OLD / f"{name}.json"
    schema().validate(old(name))
    closing = {"fail": "FAIL", "recording": "FAIL", "incomplete": "INCOMPLETE", "hung": "INCOMPLETE"}
    shown = rcpcheck("report", "--verbose", path)
    assert shown.out.splitlines()[-1].startswith(closing.get(name, "PASS") + ": ")
    assert rcpcheck("report", path, "--html", tmp_path / "r.html", "--junit", tmp_path / "r.xml").code == 0
    assert rcpcheck("diff", path, path).code == (0 if old(name)["complete"] else 3)


def test_a_hang_is_still_told_from_a_crash():
    assert "wgsl.rcp.compute.plain,Timeout" in rcpcheck("report", OLD / "hung.json", "--csv", "-").out


def test_a_failure_still_gets_a_reproducer(tmp_path):
    assert rcpcheck("repro", OLD / "fail.json", "--out", tmp_path, "--no-run").code == 0
    assert list(tmp_path.glob("*/repro.c"))


def test_shards_merge_into_todays_figures(run, tmp_path):
    merged = rcpcheck("merge", OLD / "shard-2.json", OLD / "shard-1.json", "--json", "-")
    whole = run("--op", "rsq", "--contract", "wgsl", "--inputs", "1..1.001")
    assert merged.code == 0 and keeps(whole.result["cases"], json.loads(merged.out)["cases"])


def test_the_same_run_keeps_every_field_and_is_no_worse(run):
    again = run("--op", "rcp", "--contract", f"d3d9,{OLD}/contract.json", "--inputs", "special")
    for case in again.result["cases"]:
        case["verdicts"] = [verdict for verdict in case["verdicts"] if verdict["reading"] != "either"]
    assert again.code == 0 and keeps(again.result["cases"], old("pass")["cases"])
    assert keeps(again.result["contracts"][1], old("pass")["contracts"][1])
    options = [
        "--op",
        "drcp",
        "--contract",
        "d3d11-double",
        "--stage",
        "compute,vertex",
        "--inputs",
        "special",
    ]
    mixed = run(*options, "--baseline", OLD / "fail.json")
    assert mixed.code == 0 and "d3d11-double: fail -> pass (either)" in mixed.out
    assert rcpcheck("diff", OLD / "fail.json", mixed.path).code == 0
    assert run(*options, "--expr", "double(1.0 / float(x))", "--baseline", OLD / "fail.json").code == 1


@pytest.mark.parametrize(("spoiled", "code"), [(None, 0), ("shader", 3), ("last", 3)])
def test_a_checkpoint_resumes_where_its_shader_and_inputs_are_todays(run, tmp_path, spoiled, code):
    options = ["--op", "rcp", "--contract", "wgsl", "--inputs", "1..16"]
    whole = run(*options)
    checkpoint = old("incomplete") | {
        "device": whole.result["device"]
    }  # this machine's may be named otherwise
    assert 0 < checkpoint["cases"][0]["tested"] < whole.result["cases"][0]["tested"]
    changes = {"shader": "0x0123456789abcdef", "last": {"input": "0x3f800000", "output": "0x3f800000"}}
    checkpoint["cases"][0] |= {spoiled: changes[spoiled]} if spoiled else {}
    (tmp_path / "old.json").write_text(json.dumps(checkpoint))
    resumed = run(*options, "--resume", tmp_path / "old.json")
    assert resumed.code == code
    if not spoiled:
        for field in ("tested", "fingerprint", "max_ulp", "worst", "misrounded", "statistics"):
            assert resumed.result["cases"][0][field] == whole.result["cases"][0][field]


def test_the_database_is_served_and_takes_the_other_results(tmp_path):
    with Server(shutil.copy(OLD / "server.db", tmp_path)) as server:
        stored = server.listed()
        assert [server.get(f"{API}/{entry['id']}").json for entry in stored] == [old("fail"), old("pass")]
        assert [entry["contracts"][0]["grade"] for entry in stored] == ["missed", "met"]
        uploaded = rcpcheck("upload", *(OLD / f"{name}.json" for name in RESULTS), "--to", server.url)
        assert uploaded.code == 0, uploaded.err
        entries = server.listed()
        assert len(entries) == len(RESULTS)
        pages = ["/", "/identical", f"/compare?a={entries[0]['id']}&b={entries[-1]['id']}"]
        for page in pages + [f"/results/{e['id']}{rest}" for e in entries for rest in ("", "/history")]:
            assert server.get(page).status == 200


@pytest.mark.parametrize(
    ("name", "closing"),
    [("quotient", "FAIL"), ("direct3d", "PASS"), ("recording", "FAIL"), ("checkpoint", "INCOMPLETE")],
)
def test_a_result_of_1_1_opens_whole(name, closing, tmp_path):
    path = NEXT / f"{name}.json"
    stored = json.loads(path.read_text())
    schema().validate(stored)
    assert rcpcheck("report", "--verbose", path).out.splitlines()[-1].startswith(closing + ": ")
    assert rcpcheck("report", path, "--html", tmp_path / "r.html", "--junit", tmp_path / "r.xml").code == 0
    assert rcpcheck("diff", path, path).code == (0 if stored["complete"] else 3)
    with Server(tmp_path / "s.db") as server:
        assert server.get(f"{API}/{server.add(stored)}").json == stored


def test_a_checkpoint_of_1_1_resumes_to_todays_figures(run, tmp_path):
    options = ["--op", "div", "--numerator", "3", "--contract", "wgsl", "--inputs", "1..1024"]
    options += ["--expr", "a / x * 1.000001"]
    whole = run(*options)
    checkpoint = json.loads((NEXT / "checkpoint.json").read_text()) | {"device": whole.result["device"]}
    (tmp_path / "old.json").write_text(json.dumps(checkpoint))
    resumed = run(*options, "--resume", tmp_path / "old.json")
    assert resumed.code == whole.code == 1
    for result in (whole.result, resumed.result):
        del result["cases"][0]["verdicts"][0]["extents"]
    assert resumed.result["cases"] == whole.result["cases"]
    # The checkpoint doesn't say where its own failures lie.
    assert "positive normal divisors" in whole.out and "normal divisors" not in resumed.out


@pytest.mark.parametrize("release", [OLD, NEXT], ids=lambda path: path.name)
def test_every_flag_and_case_name_remains(release):
    flags = [line.split() for line in (release / "flags.txt").read_text().splitlines()]
    helps = {command: rcpcheck(command, "--help").out for command, _ in flags}
    assert [flag for command, flag in flags if not re.search(f"^  {flag} ", helps[command], re.M)] == []
    assert set((release / "cases.txt").read_text().split()) <= set(rcpcheck("list").out.split())
