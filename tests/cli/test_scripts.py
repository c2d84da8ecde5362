"""What the scripts of tools/ say on other systems, with stand-ins for their package managers."""

import os
import shutil
import subprocess

import pytest
from harness import ROOT

pytestmark = pytest.mark.heavy
HAS_CMAKE = 'case "$*" in *cmake) ;; *) exit 1 ;; esac'


def run_script(folder, script, programs):
    """With only `programs`, which are shell scripts, and a few plain tools on PATH."""
    for name in ("bash", "cat", "dirname", "env", "getconf", "grep"):
        (folder / name).symlink_to(shutil.which(name))
    usual = {"uname": "echo Linux", "cmake": "echo no compiler; exit 1", "sudo": 'exec "$@"'}
    for name, body in (usual | programs).items():
        (folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (folder / name).chmod(0o755)
    env = os.environ | {"PATH": str(folder)}
    return subprocess.run([ROOT / "tools" / script], env=env, capture_output=True, text=True, timeout=60)


@pytest.mark.parametrize("script, library", [("run.sh", "glslang"), ("serve.sh", "libmicrohttpd")])
@pytest.mark.parametrize(
    "programs, command",
    [
        ({"dnf": "echo installed", "rpm": HAS_CMAKE}, "sudo dnf install "),
        ({"pacman": HAS_CMAKE}, "sudo pacman -S --needed "),
        ({"uname": "echo Darwin", "brew": HAS_CMAKE}, "brew install "),
    ],
    ids=["Fedora", "Arch", "macOS"],
)
def test_another_system_gets_its_own_command(tmp_path, script, library, programs, command):
    done = run_script(tmp_path, script, programs)
    [line] = [line for line in done.stderr.splitlines() if command in line]
    assert library in line and "cmake" not in line
    assert done.returncode != 0 and done.stdout == "" and "apt" not in done.stderr


def test_an_unknown_system_is_sent_to_the_lists(tmp_path):
    done = run_script(tmp_path, "run.sh", {})
    assert done.returncode == 3 and "tools/packages/run*.txt" in done.stderr and "no compiler" in done.stderr


@pytest.mark.parametrize("code", [0, 100])
def test_apt_is_heard_only_when_it_fails(tmp_path, code):
    programs = {"dpkg-query": 'test "$2" = apt', "apt-get": f"echo chatter; exit {code}"}
    done = run_script(tmp_path, "run.sh", programs)
    assert done.returncode == 3 and done.stdout == ""
    assert ("chatter" in done.stderr, "no compiler" in done.stderr) == (code != 0, code == 0)
