"""bfloat16 is judged from files, and runs on no device."""

import json
import struct
from fractions import Fraction

import pytest
from harness import rcpcheck, schema, verdict
from serving import Server
from test_judge import npy


def judge(*args, rows=None):
    return rcpcheck("judge", *args, *(["-"] if rows else []), stdin=rows and rows.encode())


def value(bits):
    return Fraction(struct.unpack("<f", struct.pack("<I", bits << 16))[0])


@pytest.mark.parametrize(
    ("op", "row", "output"),
    [
        ("brcp", "0x4040", 0x3EAB),
        ("brsq", "3.0", 0x3F14),
        ("bsqrt", "0x4000", 0x3FB5),
        ("bdiv", "2.0,3.0", 0x3F2B),
    ],
)
def test_only_the_rounded_result_meets_ieee(op, row, output):
    for rules in ([], ["--contract", "ieee"], ["--ulp", "0.5"]):
        codes = [judge("--op", op, *rules, rows=f"{row},{output + step:#06x}\n").code for step in (-1, 0, 1)]
        assert codes == [1, 0, 1]


def test_ieee_is_not_required_beside_a_bound():
    assert judge("--op", "brcp", "--ulp", "2", rows="0x4040,0x3eac\n").code == 0


def test_a_users_contract_agrees_with_fractions(tmp_path):
    rule = {"name": "close", "source": "ours", "ops": ["brcp"], "inputs": ["normal"], "ulp": 1.25}
    (tmp_path / "ours.json").write_text(json.dumps({"name": "ours", "rules": [rule]}))
    pairs = [(x, y) for x in range(0x3F81, 0x4000) for y in range(0x3EFE, 0x3F82)]
    rows = "".join(f"{x:#06x},{y:#06x}\n" for x, y in pairs)
    path = tmp_path / "result.json"
    judge("--op", "brcp", "--contract", tmp_path / "ours.json", "--json", path, rows=rows)
    result = json.loads(path.read_text())
    expected = sum(abs(value(y) - 1 / value(x)) > Fraction(5, 4 * 256) for x, y in pairs)
    assert verdict(result["cases"][0], "ours")["failed"] == expected
    schema().validate(result)
    assert "double  bfloat16" in rcpcheck("report", path).out
    rcpcheck("report", path, "--html", tmp_path / "page.html")
    assert "1/x in bfloat16" in (tmp_path / "page.html").read_text()
    assert "Nothing changed" in rcpcheck("diff", path, path).out
    with Server(tmp_path / "db") as server:
        server.add(path.read_bytes())
        result["device"]["type"] = "cpu"
        assert server.post(result).status in (400, 422)


@pytest.mark.parametrize(("dtype", "code"), [("<V2", 0), ("|V2", 0), ("<u2", 0), ("<f2", 2)])
def test_arrays(tmp_path, dtype, code):
    (tmp_path / "a.npy").write_bytes(
        npy([0, 0], (1, 2), "<f2")[:-4].replace(b"<f2", dtype.encode()) + struct.pack("<2H", 0x4040, 0x3EAB)
    )
    assert judge("--op", "brcp", "--contract", "ieee", tmp_path / "a.npy").code == code
    if "V" in dtype:
        assert "holds bfloat16, and binary16 takes float16" in judge("--op", "hrcp", tmp_path / "a.npy").err


def test_its_sets_are_whole():
    assert rcpcheck("inputs", "--op", "brsq", "quick").out.split() == [f"{x:#06x}" for x in range(2**16)]


def test_a_contract_that_lacks_it_is_refused():
    done = judge("--op", "brcp", "--contract", "vulkan", rows="0x4040,0x3eab\n")
    assert done.code == 2 and "give --ulp, or --contract with one that has: ieee" in done.err


@pytest.mark.parametrize(
    "command", ["run --op brcp", "probe brcp 3", "list --op rcp,bdiv", "disassemble --op bsqrt"]
)
def test_no_device_runs_it(command):
    done = rcpcheck(*command.split())
    assert done.code == 2 and "Vulkan has no arithmetic on bfloat16" in done.err


@pytest.mark.parametrize("command", ["list --op all --contract ieee", "list --ulp 100", "devices"])
def test_it_stays_out_of_commands_that_do_not_name_it(command):
    done = rcpcheck(*command.split())
    assert done.code == 0 and "hrcp" in done.out and "brcp" not in done.out
