"""Includes point one way, in the order of the table in docs/architecture.md."""

import re

import pytest
from harness import ROOT

pytestmark = pytest.mark.heavy
SOURCES = {path.relative_to(ROOT / "host"): path.read_text() for path in (ROOT / "host").rglob("*.[ch]")}


def test_includes_point_one_way():
    table = (ROOT / "docs/architecture.md").read_text().split("| folder of `host/`")[1].split("\n\n")[0]
    rows = [re.findall(r"`(\w+)`", row.split("|")[1]) for row in table.splitlines()[2:]]
    level = {folder: index for index, row in enumerate(rows) for folder in row}
    for path, text in SOURCES.items():
        for folder in re.findall(r'#include "(\w+)/', text):
            assert level[folder] <= level[path.parts[0]], f"{path} includes {folder}/"


def test_vulkan_and_platforms_stay_in_their_folders():
    for path, text in SOURCES.items():
        assert path.parts[0] == "gpu" or not re.search(r"#include <(volk|vulkan)", text), path
        assert path.parts[0] == "os" or not re.search(
            r"_WIN32|__APPLE__|__linux__|_MSC_VER|<unistd", text
        ), path
