"""WinHTTP is held to the tests of libcurl, but for those of --ca-file."""

import hashlib
import ssl
import struct
import uuid

import pytest
import test_upload
from serving import TOKEN, Server
from test_upload import (  # noqa: F401
    CREATED,
    WITH_TOKEN,
    certify,
    result,
    scripted,
    test_a_closed_port_and_a_silent_server_end_in_time,
    test_a_dry_run_prints_the_bytes_and_sends_nothing,
    test_a_failed_upload_exits_3_and_leaves_the_file,
    test_a_token_file_outranks_the_variable_and_cant_add_headers,
    test_an_echoed_token_is_hidden,
    test_it_retries_after_a_hang_up_and_waits_as_told,
    test_it_sends_the_files_bytes_and_prints_the_page,
    test_neither_a_redirect_nor_a_proxy_gets_the_token,
)


@pytest.fixture(autouse=True)
def under_wine(wine, monkeypatch):
    monkeypatch.setattr(test_upload, "rcpcheck", wine)


@pytest.mark.parametrize("url, cause", test_upload.DESTINATIONS)  # Wine 8 can't read an IPv6 address
def test_where_a_token_may_go(result, url, cause):  # noqa: F811
    test_upload.test_where_a_token_may_go(result, url, cause)


def test_a_run_uploads_to_a_real_server(wine, tmp_path):
    with Server(tmp_path / "db", token=TOKEN) as server:
        small = ("--contract", "vulkan", "--inputs", "special", "--upload", server.url)
        sent = wine.run_to(tmp_path / "r.json", *small, env=WITH_TOKEN)
        [entry] = server.listed()
        assert sent.code == 0 and entry["url"] in sent.out
        assert server.get(f"/api/v1/results/{entry['id']}").body == sent.path.read_bytes()


def trust(wine, certificate):
    """Adds it to the prefix's authorities, as certutil would."""
    der = ssl.PEM_cert_to_DER_cert(certificate.read_text())
    name = hashlib.sha1(der).hexdigest().upper()
    key = rf"HKLM\Software\Microsoft\SystemCertificates\Root\Certificates\{name}"
    blob = struct.pack("<3I", 32, 1, len(der)) + der
    assert wine("add", key, "/v", "Blob", "/t", "REG_BINARY", "/d", blob.hex(), "/f", program="reg").code == 0


@pytest.mark.parametrize(
    "name, trusted, code",
    [("DNS:localhost", True, 0), ("DNS:localhost", False, 3), ("DNS:other.invalid", True, 3)],
)
def test_tls_is_verified(wine, result, tmp_path, name, trusted, code):  # noqa: F811
    certificate, context = certify(tmp_path / f"server-{uuid.uuid4().hex}", name)
    if trusted:
        trust(wine, certificate)
    with scripted(CREATED, tls=context) as server:
        run = wine("upload", result, "--to", server.url.replace("127.0.0.1", "localhost"))
    assert (run.code, len(server.requests)) == (code, 0 if code else 1)
    assert not code or ("certificate" in run.err and "trying again" not in run.err)


def test_a_ca_file_is_refused_and_not_ignored(wine, result):  # noqa: F811
    with scripted(CREATED) as server:
        run = wine("upload", result, "--to", server.url, "--ca-file", result)
    assert (run.code, server.requests) == (2, []) and "certutil" in run.err
