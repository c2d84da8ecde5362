"""Runs rcpcheck.exe under a Wine and an X server of our own, always with a time limit."""

import contextlib
import os
import select
import subprocess
import tempfile
from pathlib import Path

from harness import ROOT, Run, check_quiet, environment

PACKAGE_BUILD = ROOT / "build-package"
EXE = Path(os.environ.get("RCPCHECK_EXE", PACKAGE_BUILD / "windows/rcpcheck.exe")).resolve()


def windows_path(path):
    return "Z:" + str(path).replace("/", "\\")


@contextlib.contextmanager
def x_server():
    """Yields the name of a free display, once it is ready."""
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1280x800x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert select.select([server.stdout], [], [], 120)[0], "Xvfb did not start"
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


class Wine:
    def __init__(self, prefix):
        assert EXE.exists(), f"{EXE} is missing; tools/package.sh windows builds it"
        prefix.mkdir(parents=True, exist_ok=True)
        self.prefix, self.stack = prefix, contextlib.ExitStack()
        self.variables = {
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",  # so that it offers to install nothing
            "LC_ALL": "C.UTF-8",
        }

    def __enter__(self):
        with contextlib.ExitStack() as stack:
            self.variables["DISPLAY"] = stack.enter_context(x_server())
            stack.callback(self.stop)
            self.stop()
            self.control("wineserver", "--persistent=600").check_returncode()
            self.control("wine", "wineboot").check_returncode()
            self.stack = stack.pop_all()
        return self

    def __exit__(self, *_):
        self.stack.close()

    def stop(self):
        """Ends every process of this prefix."""
        self.control("wineserver", "--kill")
        self.control("wineserver", "--wait")

    def control(self, *command):
        nothing = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        return subprocess.run(command, env=self.environment(), timeout=600, **nothing)

    def environment(self, driver="lavapipe", env=None):
        return environment(driver, **(self.variables | (env or {})))

    def __call__(self, *args, driver="lavapipe", env=None, cwd=None, stdin=None, timeout=300, program=EXE):
        """Like harness.rcpcheck. An argument that is a Path is given in Windows' form."""
        words = [windows_path(arg) if isinstance(arg, Path) else str(arg) for arg in args]
        # A file, as a service that Wine starts on the way would hold a pipe open.
        with tempfile.TemporaryFile() as errors:
            done = subprocess.run(
                ["wine", program, *words],
                env=self.environment(driver, env),
                cwd=cwd,
                input=stdin or b"",
                stdout=subprocess.PIPE,
                stderr=errors,
                timeout=timeout,
            )
            errors.seek(0)
            run = Run(done.returncode, done.stdout.decode(), errors.read().decode(errors="replace"))
        check_quiet(run.out + run.err)
        return run

    def run_to(self, path, *args, **options):
        """Like harness.run_to."""
        run = self("run", *args, "--json", path, **options)
        run.path = path
        return run
