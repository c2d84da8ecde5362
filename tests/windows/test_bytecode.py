"""Outside readers take the bytecode of every case that is tested here, and read what we meant."""

import ctypes
import gzip
import json
import re
import struct
import subprocess

import pytest
from harness import ROOT, rcpcheck
from wine import windows_path

DOUBLES, RAW_BUFFERS, DOUBLE_EXTENSIONS = 0x01, 0x02, 0x20


def write_out(folder, api, transcendentals):
    """Each distinct shader's file. `repro` needs no Windows for that."""
    text = gzip.decompress((ROOT / f"results/reference/dxvk-2.6-{api}.json.gz").read_bytes())
    (folder / "r.json").write_bytes(text)
    assert rcpcheck("repro", folder / "r.json", "--out", folder / "out", "--case", "*").code == 0
    assert rcpcheck("repro", transcendentals[api].path, "--out", folder / "more", "--case", "*").code == 0
    files = list({path.read_bytes(): path for path in sorted(folder.glob("*/*/*.bin"))}.values())
    assert len(files) > len(json.loads(text)["cases"])
    return files


@pytest.fixture(scope="module")
def containers(tmp_path_factory, transcendentals):
    return write_out(tmp_path_factory.mktemp("d3d11"), "d3d11", transcendentals)


def chunks(path):
    data = path.read_bytes()
    starts = struct.unpack_from(f"<{struct.unpack_from('<I', data, 28)[0]}I", data, 32)
    return {data[start : start + 4].decode(): data[start + 8 :] for start in starts}


def needs(path):
    return struct.unpack_from("<Q", chunks(path).get("SFI0", bytes(8)))[0]


def test_the_chunks_are_those_of_microsofts_compiler(containers):
    found = {(ours(path)[0], " ".join(chunks(path)), needs(path)) for path in containers}
    assert found == {
        ("cs_4_0", "ISGN OSGN SHEX SFI0", RAW_BUFFERS),
        *((f"{stage}s_4_0", "ISGN OSGN SHDR", 0) for stage in "vp"),
        *((f"{stage}s_5_0", "ISGN OSGN SHEX", 0) for stage in "cvp"),
        *((f"{stage}s_5_0", "ISGN OSGN SHEX SFI0", DOUBLES | DOUBLE_EXTENSIONS) for stage in "cvp"),
    }


def alike(assembly):
    """Without comments, and without what two disassemblers may write in different ways."""
    text = re.sub(r"//.*|\.xyzw|(?<=texcoord)0|_texcoord(?= t0)", "", assembly)
    text = re.sub(r"l\((.*?)\)", lambda literal: f"l({float(literal[1])})", text)
    text = re.sub(r"(?<=, )-?\d[-.e\d]*", lambda number: f"{float(number[0]):.8f}", text)
    return [line.replace(" ", "") for line in text.splitlines() if line.strip()]


def ours(path):
    return alike(path.with_suffix(".asm").read_text())


class Parsed(ctypes.Structure):
    """The start of MOJOSHADER_parseData."""

    _fields_ = [
        ("error_count", ctypes.c_int),
        ("first_error", ctypes.POINTER(ctypes.c_char_p)),
        ("profile", ctypes.c_char_p),
        ("output", ctypes.c_char_p),
    ]


def test_mojoshader_reads_shader_models_1_to_3(tmp_path, transcendentals):
    parse = ctypes.CDLL("libmojoshader.so").MOJOSHADER_parse
    parse.restype = ctypes.POINTER(Parsed)
    files = write_out(tmp_path, "d3d9", transcendentals)
    lines = {line for path in files for line in ours(path)}
    assert {"expr0.x,r1.x", "logr0.w,r1.w", "sincosr2.y,r1.z", "sincosr2.x,r1.y,c0,c1"} <= lines
    for path in files:
        code = path.read_bytes()
        parsed = parse(b"d3d", None, code, len(code), None, 0, None, 0, None, None, None).contents
        assert not parsed.error_count, (path, parsed.first_error[0])
        assert alike(parsed.output.decode()) == ours(path)


def test_vkd3d_compiles_the_containers_and_checks_their_sums(containers, tmp_path):
    def compiles(path):
        return subprocess.run(
            ["vkd3d-compiler", "-o", tmp_path / "out.spv", path], capture_output=True, timeout=60
        )

    singles = [path for path in containers if not needs(path) & DOUBLES]  # Debian 12's lacks drcp
    assert len(singles) > 90
    for path in singles:
        assert compiles(path).returncode == 0, path
    changed = bytearray(singles[0].read_bytes())
    changed[4] ^= 1
    (tmp_path / "changed.bin").write_bytes(changed)
    assert b"checksum" in compiles(tmp_path / "changed.bin").stderr.lower()


def test_wines_disassembler_reads_them_all(wine, containers, tmp_path):
    program = tmp_path / "disassemble.exe"
    source = ROOT / "tests/windows/disassemble.c"
    subprocess.run(["x86_64-w64-mingw32-gcc", source, "-ld3dcompiler_47", "-o", program], check=True)
    run = wine(program=program, stdin="\n".join(map(windows_path, containers)).encode())
    assert run.code == 0
    for path, text in zip(containers, run.out.split("\f")[:-1], strict=True):
        assert alike(text) == ours(path)
    assert "drcp_sat r0.xy, -|r1.zwxy|" in run.out and "ddiv" in run.out
    assert {"expr0,r1", "logr0,r1", "sincosr0,null,r1", "sincosnull,r0,r1"} <= set(alike(run.out))
    remainders = {(path.stat().st_size - 20) % 64 >= 56 for path in containers}
    assert remainders == {False, True}, "the checksum ends in two ways"
