"""A real rcpcheck-server on loopback, and results to send it."""

import copy
import functools
import http.client
import json
import select
import signal
import subprocess
import tempfile
from dataclasses import dataclass
from urllib.parse import urlsplit

from harness import BUILD, check_quiet, environment, rcpcheck

SERVER = BUILD / "rcpcheck-server"
API = "/api/v1/results"
TOKEN = "correct-horse-7"
MARKUP = """<script>alert(1)</script><img src=x> "&amp;' %s%n'); DROP TABLE results; -- ü"""


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        assert self.headers["Content-Type"] == "application/json"
        return json.loads(self.body)

    @property
    def text(self):
        return self.body.decode()


class Server:
    def __init__(self, database, *args, token=None):
        self.process = subprocess.Popen(
            [SERVER, "--db", database, "--listen", "127.0.0.1:0", *args],
            env=environment(**({"RCPCHECK_TOKEN": token} if token else {})),
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        ready = select.select([self.process.stdout], [], [], 60)[0]
        words = self.process.stdout.readline().split() if ready else []
        if not words:
            self.process.kill()
            raise AssertionError(self.process.communicate()[1])
        self.url, self.port = words[-1], urlsplit(words[-1]).port

    def __enter__(self):
        return self

    def __exit__(self, *_):
        killed = self.process.returncode == -signal.SIGKILL
        self.process.terminate()
        try:
            check_quiet(self.process.communicate(timeout=60)[1])
        finally:
            self.process.kill()
        assert killed or self.process.returncode == 0

    def ask(self, method, path, body=None, token=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        headers = (headers or {}) | ({"Authorization": f"Bearer {token}"} if token else {})
        try:
            connection.request(method, path.removeprefix(self.url), body, headers)
            reply = connection.getresponse()
            return Reply(reply.status, reply.headers, reply.read())
        finally:
            connection.close()

    def get(self, path):
        reply = self.ask("GET", path)
        assert reply.status == 200, reply.text
        return reply

    def post(self, result, **options):
        return self.ask(
            "POST", API, json.dumps(result).encode() if isinstance(result, dict) else result, **options
        )

    def add(self, result, **options):
        reply = self.post(result, **options)
        assert reply.status == 201, reply.text
        return reply.json["id"]

    def listed(self, query=""):
        return self.get(f"{API}?{query}").json["results"]


@functools.cache
def _judged(op, pairs, *args):
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(pairs)
        file.flush()
        return json.loads(rcpcheck("judge", "--op", op, *args, "--json", "-", file.name).out)


def judged(op="rcp", pairs="1,1\n3,0x3eaaaaab\n0,inf\n", *args):
    """A small, true result, which needs no driver."""
    return copy.deepcopy(_judged(op, pairs, *args))


def gpu_result(name="GPU", version=1, rcp_of_one="1"):
    """A small result dressed as a GPU's default run. It misses d3d8 and d3d9 unless rcp(1) is 1."""
    result = judged("rcp", f"1,{rcp_of_one}\n3,0x3eaaaaab\n0,inf\n")
    result["device"] |= {
        "name": name,
        "type": "discrete",
        "driver_name": "drv",
        "driver_info": f"v{version}",
        "driver_version_raw": version,
    }
    doubles = judged("drcp", "1,1\n", "--contract", "d3d11-double")["contracts"][0]
    skipped = [reading | {"status": "skip"} for reading in doubles["readings"]]
    result["contracts"].insert(0, doubles | {"status": "skip", "reading": None, "readings": skipped})
    result["options"] = {"inputs": "quick", "seed": 1}
    result["cases"][0]["name"] = "rcp.compute.plain"
    return result


def with_markup(value):
    """The result, with markup in every text that is free."""
    free = {"reason", "summary", "example", "description", "allowed", "title", "source", "started", "system"}
    free |= {"driver_name", "driver_info", "api_version", "architecture", "version"}
    if isinstance(value, list):
        return [with_markup(item) for item in value]
    if not isinstance(value, dict):
        return value
    return {
        key: MARKUP if key in free and isinstance(item, str) else with_markup(item)
        for key, item in value.items()
    }
