"""`rcpcheck judge`: arrays, input sets, contracts and lost digits."""

import json
import math
import random
import struct
import subprocess

import pytest
from harness import RCPCHECK, environment, rcpcheck, verdict


def single(number):
    return struct.unpack("<f", struct.pack("<f", number))[0]


def bits(number):
    return struct.unpack("<I", struct.pack("<f", number))[0]


def from_bits(pattern):
    return struct.unpack("<f", struct.pack("<I", pattern))[0]


def sample(count=300, reach=20):
    rng = random.Random(8)
    return [rng.uniform(1, 2) * 2.0 ** rng.randint(-reach, reach) for _ in range(count)]


def npy(values, shape, descr="<f4", fortran=False, version=1):
    header = f"{{'descr': '{descr}', 'fortran_order': {fortran}, 'shape': {shape}, }}\n".encode()
    code = {"f2": "e", "f4": "f", "f8": "d", "u4": "I"}[descr[1:]]
    length = struct.pack("<H" if version == 1 else "<I", len(header))
    return (
        b"\x93NUMPY"
        + bytes([version, 0])
        + length
        + header
        + struct.pack(f"{descr[0]}{len(values)}{code}", *values)
    )


def raw(values):
    return struct.pack(f"<{len(values)}f", *values)


@pytest.fixture
def judge(tmp_path):
    def call(content, *args, name="pairs.csv", op="rcp", contract="vulkan"):
        content = content.encode() if isinstance(content, str) else content
        if name != "-":
            (tmp_path / name).write_bytes(content)
        chosen = ["--contract", contract] if contract else []
        run = rcpcheck(
            "judge", "--op", op, *chosen, "--json", "out.json", *args, name, cwd=tmp_path, stdin=content
        )
        run.path = tmp_path / "out.json"
        return run

    return call


def only_case(run):
    assert run.code in (0, 1, 77), run.err
    (case,) = run.result["cases"]
    return case


XS = [single(x) for x in sample(70000)]  # more than one block
YS = [single(1 / x) for x in XS]
YS[66000] = from_bits(bits(YS[66000]) + 9)
BOTH = [value for pair in zip(XS, YS) for value in pair]


def test_every_container_gives_the_same_case(judge, tmp_path):
    expected = only_case(judge("".join(f"{bits(x):#010x},{bits(y):#010x}\n" for x, y in zip(XS, YS))))
    (failure,) = verdict(expected, "vulkan")["failures"]
    assert (expected["tested"], failure["position"], failure["input"]) == (70000, 66000, hex(bits(XS[66000])))
    (tmp_path / "x.npy").write_bytes(npy(XS, (70000,)))
    (tmp_path / "x.txt").write_text("".join(f"{x:.9g}\n" for x in XS))
    for name, content, *args in [
        ("a.csv", "".join(f"{x:.9g},{y:.9g}\n" for x, y in zip(XS, YS))),
        ("a.bin", raw(BOTH)),
        ("-", raw(BOTH), "--format", "raw"),
        ("-", npy(BOTH, (70000, 2))),
        ("a.npy", npy(BOTH, (70000, 2), ">f4", version=2)),
        ("a.npy", npy([bits(value) for value in BOTH], (70000, 2), "<u4")),
        ("a.npy", npy(BOTH, (2, 70000), fortran=True)),
        ("a.npy", npy(XS + YS, (2, 70000))),
        ("a.npy", npy(XS + YS, (70000, 2), fortran=True)),
        ("y.npy", npy(YS, (700, 100)), "--inputs", "x.npy"),
        ("-", raw(YS), "--inputs", "x.txt"),
        ("y.txt", "".join(f"{y.hex()}\n" for y in YS), "--inputs", "x.npy"),
    ]:
        assert only_case(judge(content, *args, name=name)) == expected, (name, args)


@pytest.mark.parametrize("fortran", [False, True])
def test_a_square_array_needs_its_columns_given(judge, fortran):
    values = [2, 4, 0.5, 0.25] if fortran else [2, 0.5, 4, 0.25]
    refused = judge(npy(values, (2, 2), fortran=fortran), name="a.npy")
    assert refused.code == 2 and "either axis" in refused.err and "--columns 1,2" in refused.err
    assert judge(npy(values, (2, 2), fortran=fortran), "--columns", "1,2", name="a.npy").code == 0


@pytest.mark.parametrize(("op", "descr"), [("hrsq", "<f2"), ("drsq", "<f8")])
def test_other_widths(judge, op, descr):
    case = only_case(judge(npy([4, 0.5, 16, 0.5], (2, 2), descr), "--columns", "1,2", name="a.npy", op=op))
    assert (verdict(case, "vulkan")["judged"], verdict(case, "vulkan")["failed"]) == (2, 1)


def test_outputs_alone_follow_the_set_and_its_seed(judge):
    listed = rcpcheck("inputs", "--op", "drsq", "random:500", "--seed", 7).out.split()
    xs = [struct.unpack(">d", bytes.fromhex(word[2:]))[0] for word in listed]
    outputs = struct.pack("<500d", *(1 / math.sqrt(x) if x > 0 else math.nan for x in xs))
    run = judge(outputs, "--inputs", "random:500", "--seed", 7, name="y.bin", op="drsq")
    assert run.code == 0 and run.result["options"]["seed"] == 7 and only_case(run)["max_ulp"] < 2
    assert judge(outputs, "--inputs", "random:500", name="y.bin", op="drsq").code == 1


@pytest.mark.heavy
def test_a_long_pipe_is_judged_in_little_memory(tmp_path):
    """256 MiB of NaNs, which is what the square root of a negative number is, within 100 MiB."""
    negative = "0x81000000..0x84ffffff"
    script = (
        f'"$0" inputs --op rsq --raw {negative} | tr "\\0-\\377" "\\377" | (ulimit -v 102400; exec "$0" "$@")'
    )
    arguments = [
        "judge",
        "--op",
        "rsq",
        "--contract",
        "d3d11",
        "--inputs",
        negative,
        "--format=raw",
        "--json=-",
        "-",
    ]
    done = subprocess.run(
        ["bash", "-c", script, RCPCHECK, *arguments], env=environment(), capture_output=True, timeout=120
    )
    assert done.returncode == 0, done.stderr
    assert verdict(json.loads(done.stdout)["cases"][0], "d3d11")["judged"] == 1 << 26


@pytest.mark.parametrize(
    ("name", "content", "args", "cause"),
    [
        ("a.bin", raw([1, 1, 2]), [], "odd number"),
        ("-", raw([1, 1, 2]), ["--format", "raw"], "odd number"),
        ("a.bin", raw([1, 1]) + b"\0", [], "9 bytes"),
        ("-", raw([1, 1]) + b"\0", ["--format", "raw"], "9 bytes"),
        ("a.bin", b"", [], "holds no pairs"),
        ("a.csv", raw([1, 1, 2, 0.5]), [], "--format raw"),
        ("a.npy", npy([1, 1], (1, 2), "<f2"), [], "holds float16, and binary32 takes float32"),
        ("a.npy", npy([1, 1], (2,)), [], "shape (N, 2)"),
        ("a.npy", npy([1, 1], (2, 2)), [], "ends before the 4 values"),
        ("a.npy", npy([1, 1, 2, 2], (1, 2)), [], "goes on after the 2 values"),
        ("a.npy", npy([1, 1], (1, 2))[:20], [], "within its .npy header"),
        ("-", npy([1] * 6, (2, 3)), [], "pipe"),
        ("a.npy", npy([1] * 4, (2, 2), fortran=True), ["--inputs", "random:4"], "Fortran order"),
        ("a.bin", raw([1, 1]), ["--inputs", "exhaustive"], "holds 2 outputs, and --inputs has 4294967296"),
        ("-", raw([1, 1]), ["--inputs", "exhaustive"], "holds 2 outputs, and --inputs has 4294967296"),
        ("a.txt", "1\n1\n1\n", ["--inputs", "random:2"], "holds 3 outputs, and --inputs has 2"),
        ("a.txt", "1\n", ["--inputs", "quik"], "neither a set nor a file"),
        ("a.txt", "1,1\n", ["--seed", "2"], "--seed belongs with --inputs"),
        ("a.txt", "1,1\n", ["--json", "a.txt"], "would replace the recording"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_bad_recording_is_refused(judge, name, content, args, cause):
    run = judge(content, *args, name=name)
    assert run.code == 2 and cause in run.err and not run.path.exists()


def test_contracts_must_cover_the_op(judge):
    run = judge("2,0.5\n", op="drcp", contract="d3d9")
    assert run.code == 2 and "d3d9 has no rule for drcp" in run.err and "d3d11-double" in run.err
    run = judge("2,0.5\n", op="drcp", contract="d3d9,vulkan")
    assert run.code == 0 and "d3d9 is left out" in run.err
    assert [contract["name"] for contract in run.result["contracts"]] == ["vulkan"]


@pytest.mark.parametrize("op", ["rcp", "rsq", "drcp", "drsq", "hrcp", "hrsq"])
def test_the_default_contracts_decide_every_op(judge, op):
    assert [judge(text, op=op, contract=None).code for text in ("1,1\n", "1,7\n")] == [0, 1]


def test_inputs_that_no_rule_covers_are_not_a_pass(judge):
    assert judge("nan,nan\n").code == 77


def spreadsheet(number):
    """Keeps 15 digits by cutting off the rest."""
    digits, exponent = f"{number:.16e}".split("e")
    return f"{float(f'{digits[:16]}e{exponent}'):.15G}"


def general(number):
    """A spreadsheet's cell of the usual width."""
    return f"{number:.5E}" if not 1e-4 < number < 1e10 else f"{round(number, 9):.10g}"


PRINTERS = {
    "%f": "{:f}".format,
    "%g": "{:g}".format,
    "%e": "{:e}".format,
    "%.3g": "{:.3g}".format,
    "%.2f": "{:.2f}".format,
    "round": lambda number: repr(round(number, 6)),
    "general": general,
}


@pytest.mark.parametrize("op", ["rcp", "rsq"])
@pytest.mark.parametrize("printer", PRINTERS)
@pytest.mark.parametrize("columns", ["input", "output", "both"])
def test_lost_digits_accuse_no_correct_device(judge, op, printer, columns):
    show_x = float.hex if columns == "output" else PRINTERS[printer]
    show_y = float.hex if columns == "input" else PRINTERS[printer]
    xs = [single(x) for x in sample(reach=30)]
    rows = [f"{show_x(x)},{show_y(single(x ** (-1 if op == 'rcp' else -0.5)))}\n" for x in xs]
    run = judge("".join(rows), op=op, contract="all")
    assert [v["failed"] for v in only_case(run)["verdicts"] if v["failed"]] == []
    assert "left unjudged" in run.out and "%.8e or %a" in run.out
    # A device that is wrong by more than the digits can hide still fails.
    assert judge("".join(rows) + f"{show_x(1.5)},{show_y(0.75)}\n", op=op).code == 1


def test_a_spreadsheet_loses_digits_of_doubles(judge):
    rows = "".join(f"{spreadsheet(x)},{spreadsheet(1 / x)}\n" for x in sample())
    run = judge(rows, op="drcp", contract="d3d11-double")
    assert run.code in (0, 77) and "15 significant digits" in run.out and "%.16e" in run.out
    rows = "".join(f"{spreadsheet(x)},{spreadsheet(single(1 / x))}\n" for x in sample())
    assert judge(rows, op="drcp", contract="d3d11-double").code == 1


def test_a_fine_sweep_that_prints_as_one_input(judge):
    xs = [from_bits(0x3F800000 + i) for i in range(20)]
    run = judge("".join(f"{x:g},{single(1 / x):.9g}\n" for x in xs))
    assert run.code == 0 and "input column" in run.out


@pytest.mark.parametrize(
    ("op", "rows", "judged", "failed"),
    [
        ("rcp", "2,0.5\n4,0.25\n0.1,10\n", 3, 0),
        ("rcp", "3,0.333333\n", 0, 0),
        ("rcp", "3,0.333333\n2,0.5\n", 1, 0),
        ("rcp", "3,0.333335\n", 1, 1),
        ("rcp", "3,0.5\n", 1, 1),
        ("rcp", "2,1\n", 1, 1),
        ("rcp", "2,0.5\n100,0\n", 2, 1),
        ("rcp", "3,0x3eaaaab5\n", 1, 1),
        ("rcp", "3,0.333333\n7,0.142857149\n", 2, 1),  # the column has nine digits, so none were lost
        ("rcp", "1e10,0.000000\n", 0, 0),
        ("rcp", "3,0.333333343\n1e10,0\n", 2, 1),
        ("drcp", "3,0.3333333432674408\n", 1, 1),
    ],
)
def test_which_short_rows_are_judged(judge, op, rows, judged, failed):
    contract = "vulkan" if op == "rcp" else "d3d11-double"
    run = judge(rows, op=op, contract=contract)
    found = only_case(run)["verdicts"][0]
    assert (found["judged"], found["failed"]) == (judged, failed)
    assert run.code == (1 if failed else 0 if judged else 77)
    unjudged = rows.count("\n") > judged
    assert ("from line 1" in run.out, "too few digits" in found.get("reason", "")) == (unjudged, unjudged)


def test_a_transcendental_is_found_by_its_label_and_refused_under_another_op(tmp_path):
    table = tmp_path / "table.csv"
    table.write_text("x,sin,cos\n1,0.841470957,0.540302277\n0.5,0.47942555,0.87758255\n")
    for op in ("sin", "cos"):
        assert rcpcheck("judge", "--op", op, "--contract", "ieee", table).code == 0
    log = tmp_path / "log.txt"
    log.write_text("cosf(1) = 0.540302277\ncosf(0.5) = 0.87758255\n")
    assert rcpcheck("judge", "--op", "cos", "--contract", "ieee", log).code == 0
    refused = rcpcheck("judge", "--op", "sin", log)
    assert refused.code == 2 and "this names cos, and --op is sin" in refused.err
    table.write_text("cos,output\n0.5,2\n0.25,4\n")  # for another op, it is just a word
    assert rcpcheck("judge", "--op", "rcp", table).code == 0


@pytest.mark.parametrize("op", ["exp2", "log2", "sin", "cos"])
def test_a_transcendental_printed_short_fails_only_where_no_input_explains_it(tmp_path, op):
    function = {"exp2": lambda x: 2**x, "log2": math.log2, "sin": math.sin, "cos": math.cos}[op]
    inputs = struct.unpack("300f", struct.pack("300f", *(0.0123456 * n for n in range(1, 301))))
    for wrong, code in ((0, 0), (0.01, 1)):
        path = tmp_path / f"{wrong}.csv"
        path.write_text("".join(f"{x:g},{function(x) + wrong:g}\n" for x in inputs))
        run = rcpcheck("judge", "--op", op, "--contract", "opencl", path, "--json", "-")
        (found,) = json.loads(run.out)["cases"][0]["verdicts"]
        assert run.code == code and found["failed"] == 300 * code and (code or found["lost_digits"] > 100)
