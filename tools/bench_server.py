#!/usr/bin/env python3
"""Times the server's first page at 1,000 and at 10,000 stored results, and fails if the ratio is over 2.

Both servers run at once and are asked in turn, so that the machine's load weighs on both alike. The results
are copies of a small one from `rcpcheck judge`, each under another device's name: the worst case, as no
result supersedes another.
"""

import argparse
import contextlib
import http.client
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

SIZES = (1000, 10000)
ROUNDS = 200
PAGES = ("/", "/?sort=driver&order=desc", "/?sort=d3d9", "/?q=GPU+000000", "/identical")


@contextlib.contextmanager
def serve(build: Path, database: Path) -> Iterator[http.client.HTTPConnection]:
    command = [f"{build}/rcpcheck-server", f"--db={database}", "--listen=127.0.0.1:0", "--open-uploads"]
    with subprocess.Popen(
        [*command, "--rate=100000000", "--client-timeout=3600"], stdout=subprocess.PIPE
    ) as server:
        try:
            assert server.stdout
            yield http.client.HTTPConnection(
                "127.0.0.1", int(server.stdout.readline().split(b":")[-1]), timeout=60
            )
        finally:
            server.terminate()


def ask(server: http.client.HTTPConnection, path: str, body: str | None = None) -> float:
    start = time.perf_counter()
    server.request("POST" if body else "GET", path, body and body.encode())
    reply = server.getresponse()
    text = reply.read()
    if reply.status != (201 if body else 200):
        sys.exit(f"{path}: {reply.status} {text.decode()}")
    return time.perf_counter() - start


def judge(build: Path, op: str, contracts: str) -> Any:
    command = [f"{build}/rcpcheck", "judge", f"--op={op}", f"--contract={contracts}", "--json=-", "-"]
    return json.loads(subprocess.run(command, input=b"1,1\n2,0.5\n", capture_output=True, check=True).stdout)


def fill(server: http.client.HTTPConnection, build: Path, size: int) -> None:
    result, doubles = judge(build, "rcp", "d3d8,d3d9,vulkan"), judge(build, "drcp", "d3d11-double")
    result["options"] = {"inputs": "quick", "seed": 1}
    result["contracts"] += doubles["contracts"]
    result["cases"] += doubles["cases"]
    for case in result["cases"]:
        case["name"] = f"{case['op']}.compute.plain"
    for i in range(size):
        # Half go to each of the page's two tables.
        result["device"] = {"name": f"GPU {i * 7919 % size:08}", "type": "cpu" if i % 2 else "discrete"}
        ask(server, "/api/v1/results", json.dumps(result))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path(__file__).resolve().parents[1] / "build")
    build = parser.parse_args().build
    if not all((build / name).exists() for name in ("rcpcheck", "rcpcheck-server")):
        parser.error(f"{build} lacks rcpcheck or rcpcheck-server; tools/test.sh builds both")
    ratios = {}
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        servers = [stack.enter_context(serve(build, Path(folder, f"{size}.db"))) for size in SIZES]
        for server, size in zip(servers, SIZES, strict=True):
            fill(server, build, size)
        print(f"{'median time':26}{SIZES[0]:>10,}{SIZES[1]:>10,}  ratio")
        for path in PAGES:
            rounds = [[ask(server, path) for server in servers] for _ in range(ROUNDS)]
            small, large = (statistics.median(times) for times in zip(*rounds, strict=True))
            ratios[path] = large / small
            print(f"{path:26}{small * 1000:7.2f} ms{large * 1000:7.2f} ms  {ratios[path]:5.2f}")
    return int(ratios["/"] > 2)


if __name__ == "__main__":
    sys.exit(main())
