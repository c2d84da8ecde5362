import fcntl
import itertools
import json
import os

import pytest
from harness import PLAIN_RCPCHECK, VALIDATION, Run, run_to


def pytest_configure(config):
    config.addinivalue_line("markers", "heavy: left out of the sanitized build's run")


@pytest.fixture
def run(tmp_path):
    """`rcpcheck run ARGS`, with a new result file each time."""
    numbers = itertools.count()
    return lambda *args, **options: run_to(tmp_path / f"result-{next(numbers)}.json", *args, **options)


@pytest.fixture(scope="session")
def default_run(tmp_path_factory):
    """The default run of a driver under the validation layer, made once for all test processes."""
    folder = tmp_path_factory.getbasetemp()
    folder = folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder

    def get(driver):
        path, record = folder / f"{driver}.json", folder / f"{driver}.run"
        with open(folder / f"{driver}.lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not record.exists():
                made = run_to(path, driver=driver, env=VALIDATION, program=PLAIN_RCPCHECK)
                record.write_text(json.dumps([made.code, made.out, made.err]))
        return Run(*json.loads(record.read_text()), path)

    return get
