import os
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).resolve().parents[1] / "cli"))

from wine import PACKAGE_BUILD, Wine  # noqa: E402


@pytest.fixture(scope="session")
def wine():
    """`wine(ARGS)` runs rcpcheck.exe. The prefix is kept, as making one takes a while."""
    with Wine(PACKAGE_BUILD / f"wine-{os.environ.get('PYTEST_XDIST_WORKER', 'gw0')}") as started:
        yield started


@pytest.fixture(scope="session")
def transcendentals(wine, tmp_path_factory):
    """Each API's run of exp, log and sincos, in every profile."""
    folder = tmp_path_factory.mktemp("transcendentals")
    options = ["--op", "exp2,log2,sin,cos", "--inputs", "compact", "--case", "*"]
    return {api: wine.run_to(folder / f"{api}.json", "--api", api, *options) for api in ("d3d9", "d3d11")}
