"""`rcpcheck upload`, against scripted servers on loopback."""

import contextlib
import http.server
import json
import socket
import ssl
import subprocess
import threading
import time

import pytest
from harness import rcpcheck
from serving import API, TOKEN, Server, judged

CREATED = (201, {}, '{"id": "1", "url": "/results/1"}')
WITH_TOKEN = {"RCPCHECK_TOKEN": TOKEN}


@contextlib.contextmanager
def scripted(*answers, tls=None):
    """Gives each answer in turn, and the last from then on. None hangs up."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            self.body, self.time = self.rfile.read(int(self.headers["Content-Length"] or 0)), time.monotonic()
            answer = answers[min(len(server.requests), len(answers) - 1)]
            server.requests.append(self)
            if answer:
                self.send_response(answer[0])
                for header in answer[1].items():
                    self.send_header(*header)
                self.end_headers()
                self.wfile.write(answer[2].encode())

        do_GET = do_POST

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.url = [], f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}"
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server
        finally:
            server.shutdown()


@pytest.fixture
def result(tmp_path):
    path = tmp_path / "result.json"
    path.write_text(json.dumps(judged(), indent=1))
    return path


def test_it_sends_the_files_bytes_and_prints_the_page(result):
    with scripted(CREATED) as server:
        run = rcpcheck("upload", result, env={"RCPCHECK_SERVER": f"{server.url}/under/", **WITH_TOKEN})
    assert (run.code, run.out) == (0, f"{server.url}/results/1\n")
    [request] = server.requests
    assert (request.path, request.body) == (f"/under{API}", result.read_bytes())
    assert request.headers["Authorization"] == f"Bearer {TOKEN}"


def test_a_dry_run_prints_the_bytes_and_sends_nothing(result):
    with scripted(CREATED) as server:
        run = rcpcheck("upload", result, "--to", server.url, "--dry-run", env=WITH_TOKEN)
    assert (run.code, run.out, server.requests) == (0, result.read_text(), [])
    assert f"{server.url}{API}, with a token" in run.err and TOKEN not in run.err


def test_nothing_is_sent_unasked_or_unless_every_file_is_a_result(result, tmp_path):
    (tmp_path / "notes.json").write_text('{"password": 1}')
    with scripted(CREATED) as server:
        env = {"RCPCHECK_SERVER": server.url}
        mixed = rcpcheck("upload", result, tmp_path / "notes.json", env=env)
        ran = rcpcheck("run", "--case", "rcp.compute.plain", "--inputs", "special", "--json", "-", env=env)
    assert (mixed.code, ran.code, server.requests) == (2, 0, [])
    assert "notes.json: not an rcpcheck result" in mixed.err
    nowhere = rcpcheck("upload", result)
    assert nowhere.code == 2 and "no default server" in nowhere.err


# These are dry runs, so that even a broken check could reach no other host.
DESTINATIONS = [
    ("http://server.invalid", "only to loopback"),
    ("http://127.0.0.1.invalid", "only to loopback"),
    ("http://localhost.invalid", "only to loopback"),
    ("http://127.0.0.1:secret@server.invalid", "no user or password"),
    ("https://server.invalid/?a=b", "no '?'"),
    ("ftp://server.invalid", "must start with"),
    ("server.invalid", "not valid"),
    ("https://server.invalid", None),
    ("http://LocalHost:1", None),
    ("http://127.8.0.1:1", None),
]


@pytest.mark.parametrize("url, cause", [*DESTINATIONS, ("http://[::1]:1", None)])
def test_where_a_token_may_go(result, url, cause):
    run = rcpcheck("upload", result, "--to", url, "--dry-run", env=WITH_TOKEN)
    assert run.code == (2 if cause else 0)
    assert (cause or "dry run") in run.err and "secret" not in run.err


def test_a_token_file_outranks_the_variable_and_cant_add_headers(result, tmp_path):
    file = tmp_path / "token"
    with scripted(CREATED) as server:
        for text, code in (("from-file\r\n", 0), ("a\r\nX-Added: 1", 2), ("a\0b", 2), ("\n", 2)):
            file.write_text(text)
            assert (
                rcpcheck("upload", result, "--to", server.url, "--token-file", file, env=WITH_TOKEN).code
                == code
            )
    assert [request.headers["Authorization"] for request in server.requests] == ["Bearer from-file"]


def test_neither_a_redirect_nor_a_proxy_gets_the_token(result):
    with scripted(CREATED) as other, scripted((307, {"Location": other.url}, "")) as server:
        env = WITH_TOKEN | {"http_proxy": other.url, "no_proxy": "", "NO_PROXY": ""}
        run = rcpcheck("upload", result, "--to", server.url, env=env)
    assert (run.code, len(server.requests), other.requests) == (3, 1, [])
    assert "not followed" in run.err


def test_it_retries_after_a_hang_up_and_waits_as_told(result):
    with scripted(None, (429, {"Retry-After": "2"}, ""), CREATED) as server:
        assert rcpcheck("upload", result, "--to", server.url).code == 0
    assert len(server.requests) == 3
    assert server.requests[2].time - server.requests[1].time >= 2


@pytest.mark.parametrize(
    "answer, requests, cause",
    [
        ((503, {}, "<html>" * 30000), 2, "answered 503"),
        ((429, {"Retry-After": "86400"}, ""), 1, "--upload-timeout"),
        ((422, {}, f'{{"error": "no \\u001b[2J {TOKEN}"}}'), 1, "422: no ?[2J (token)"),
        ((200, {}, "<html>Welcome</html>"), 1, "no result's URL"),
        ((201, {}, '{"url": "http://a\\nb"}'), 1, "no result's URL"),
    ],
    ids=["5xx", "long wait", "refusal", "another site", "bad url"],
)
def test_a_failed_upload_exits_3_and_leaves_the_file(result, answer, requests, cause):
    before = result.read_bytes()
    with scripted(answer) as server:
        run = rcpcheck("upload", result, "--to", server.url, "--retries", 1, env=WITH_TOKEN)
    assert (run.code, run.out, len(server.requests), result.read_bytes()) == (3, "", requests, before)
    assert cause in run.err


def test_one_refusal_does_not_hold_back_the_next_file(result):
    with scripted((400, {}, ""), CREATED) as server:
        run = rcpcheck("upload", result, result, "--to", server.url)
    assert (run.code, run.out) == (3, f"{server.url}/results/1\n")


def test_a_closed_port_and_a_silent_server_end_in_time(result):
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        closed = rcpcheck("upload", result, "--to", url, "--retries", 1)
        listener.listen()
        silent = rcpcheck("upload", result, "--to", url, "--upload-timeout", 1, timeout=30)
    assert closed.code == 3 and closed.err.count("trying again") == 1
    assert silent.code == 3 and "timed out" in silent.err


def certify(folder, name="IP:127.0.0.1"):
    """A self-signed certificate, alone in a new folder, and a server's context that presents it."""
    folder.mkdir()
    certificate, key = folder / "certificate.pem", folder.with_suffix(".key")
    request = f"openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN={folder.name} -addext".split()
    subprocess.run([*request, f"subjectAltName={name}", "-keyout", key, "-out", certificate], check=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    return certificate, context


@pytest.mark.parametrize(
    "name, trusted, code",
    [("IP:127.0.0.1", True, 0), ("IP:127.0.0.1", False, 3), ("DNS:other.invalid", True, 3)],
)
def test_tls_is_verified(result, tmp_path, name, trusted, code):
    certificate, context = certify(tmp_path / "server", name)
    with scripted(CREATED, tls=context) as server:
        run = rcpcheck("upload", result, "--to", server.url, *(["--ca-file", certificate] if trusted else []))
    assert (run.code, len(server.requests)) == (code, 0 if code else 1)
    assert not code or ("certificate" in run.err and "trying again" not in run.err)


def test_a_ca_file_replaces_the_systems_trust(result, tmp_path):
    """The server's certificate names one of the system's authorities as its issuer, and is signed
    by us. How it is refused shows whether that authority was looked up."""
    for command in (
        "genrsa -out key.pem 2048",
        "x509 -in /etc/ssl/certs/ISRG_Root_X1.pem -signkey key.pem -out namesake.pem",
        "req -x509 -key key.pem -subj /CN=test -CA namesake.pem -CAkey key.pem -out server.pem",
    ):
        subprocess.run(["openssl", *command.split()], cwd=tmp_path, check=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "server.pem", tmp_path / "key.pem")
    other, _ = certify(tmp_path / "other")
    with scripted(CREATED, tls=context) as server:
        usual = rcpcheck("upload", result, "--to", server.url, "--retries", 0)
        pinned = rcpcheck("upload", result, "--to", server.url, "--retries", 0, "--ca-file", other)
    assert (usual.code, pinned.code, server.requests) == (3, 3, [])
    assert "local issuer" in pinned.err and "local issuer" not in usual.err


@pytest.mark.parametrize("echo", ["Secret+/=%41", "Secret%2B%2f%3D%2541", "secret+/=%41"])
def test_an_echoed_token_is_hidden(result, echo):
    for answer in (
        (302, {"Location": f"/login?token={echo}&again={echo}"}, ""),
        (403, {}, json.dumps({"error": f"{echo} is wrong"})),
        (201, {}, json.dumps({"url": f"/results/1?token={echo}"})),
    ):
        with scripted(answer) as server:
            run = rcpcheck("upload", result, "--to", server.url, env={"RCPCHECK_TOKEN": "Secret+/=%41"})
        assert "(token)" in run.out + run.err and "ecret" not in run.out + run.err


def test_a_real_server_says_that_it_needs_a_token(result, tmp_path):
    with Server(tmp_path / "db", token=TOKEN) as server:
        run = rcpcheck("upload", result, "--to", server.url)
    assert run.code == 3 and "set RCPCHECK_TOKEN" in run.err


def test_a_run_uploads_what_it_saved_and_keeps_it_if_that_fails(run, tmp_path):
    small = ("--case", "rcp.compute.plain", "--inputs", "special", "--contract", "vulkan")
    with Server(tmp_path / "db", token=TOKEN) as server:
        sent = run(*small, "--upload", server.url, env=WITH_TOKEN)
        [entry] = server.listed()
        assert sent.code == 0 and entry["url"] in sent.out
        assert server.get(f"{API}/{entry['id']}").body == sent.path.read_bytes()
        refused = run(*small, "--upload", server.url)
    assert refused.code == 3 and refused.result["complete"]
    mistyped = run(*small, "--upload", "not a url")
    assert mistyped.code == 2 and not mistyped.path.exists()


def test_only_an_upload_needs_libcurl(run, result, tmp_path):
    for name in ("libcurl.so.4", "libcurl-gnutls.so.4", "libcurl.so"):
        (tmp_path / name).write_text("no library")
    env = {"LD_LIBRARY_PATH": str(tmp_path)}
    small = ("--case", "rcp.compute.plain", "--inputs", "special", "--contract", "vulkan")
    assert run(*small, env=env).code == 0
    with scripted(CREATED) as server:
        alone = rcpcheck("upload", result, "--to", server.url, env=env)
        after_run = run(*small, "--upload", server.url, env=env)
    assert (alone.code, after_run.code, server.requests) == (3, 3, []) and not after_run.path.exists()
    assert "needs libcurl" in alone.err and "apt install libcurl4" in after_run.err
