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
