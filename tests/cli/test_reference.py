"""Each file of results/reference/, whoever sent it, is held to what the server asks of an upload."""

import gzip
import json
import re
import subprocess

import pytest
from harness import BUILD, ROOT, environment, schema
from serving import Server

FOLDER = ROOT / "results/reference"
FILES = sorted(path.name for path in FOLDER.iterdir())


def unpacked(name):
    return gzip.decompress((FOLDER / name).read_bytes())


@pytest.mark.parametrize("name", FILES)
def test_the_server_takes_it(tmp_path, name):
    assert re.fullmatch(r"[a-z0-9][a-z0-9.-]*\.json\.gz", name), "see CONTRIBUTING.md for the file's name"
    with Server(tmp_path / "db") as server:
        server.add(unpacked(name))
        [entry] = server.listed()
    assert not {"incomplete", "partial", "custom-lowering", "custom-contract"} & set(entry["labels"])


@pytest.mark.heavy
@pytest.mark.parametrize("name", FILES)
def test_it_fits_the_schema(name):
    schema().validate(json.loads(unpacked(name)))


def test_one_that_was_edited_is_refused(tmp_path):
    result = json.loads(unpacked("lavapipe-26.json.gz"))
    next(case for case in result["cases"] if case["name"] == "rsq.compute.plain")["max_ulp"] = 0.5
    with Server(tmp_path / "db") as server:
        assert server.post(result).status == 422


@pytest.mark.heavy
def test_the_manuals_diff_is_real(tmp_path):
    lines = re.search(r"```console\n(.*?)```", (ROOT / "docs/ci.md").read_text(), re.S)[1].splitlines()
    commands = [line[2:] for line in lines if line.startswith("$ ")]
    shown = {line for line in lines if not line.startswith("$ ") and line.strip() != "..."}
    (tmp_path / "results").symlink_to(FOLDER.parent)
    env = environment()
    env["PATH"] = f"{BUILD}:{env['PATH']}"
    done = subprocess.run(
        ["bash", "-ec", "\n".join(commands)],
        cwd=tmp_path,
        env=env,
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert len(shown) > 5 and shown - set(done.stdout.splitlines()) == set()
