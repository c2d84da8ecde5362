"""Dumps as programs, debuggers and simulators print them. Each reads as the plain table does, or is refused.

The op is rsq, since swapping its columns changes the result, as it does not for rcp."""

import json
import pprint
import struct
import subprocess

import pytest
from harness import RCPCHECK, environment, rcpcheck
from test_judge import from_bits, npy

ROWS = [
    (0x40400000, 0x3F13CD3A),
    (0x00400000, 0x5F3504F3),
    (0x00000000, 0x7F800000),
    (0x41800000, 0x3E800000),
    (0x449A5000, 0x3CE92A00),  # wrong
    (0x40000000, 0x3F3504F3),
]
NUMBERS = [(from_bits(x), from_bits(y)) for x, y in ROWS]
DICTS = [{"input": x, "output": y} for x, y in NUMBERS]


def dump(row, head="", tail="", between="\n"):
    """x and y are bits, X and Y are marked bits, a and b are decimals, and i counts."""
    rows = [
        row.format(i=i, x=x, y=y, X=f"{x:#010x}", Y=f"{y:#010x}", a=f"{a:.9g}", b=f"{b:.9g}")
        for i, ((x, y), (a, b)) in enumerate(zip(ROWS, NUMBERS))
    ]
    return head + between.join(rows) + tail + "\n"


def judge(content, *args, op="rsq", **options):
    content = content.encode() if isinstance(content, str) else content
    return rcpcheck("judge", "--op", op, "--json", "-", *args, "-", stdin=content, **options)


def cases(content, *args, **options):
    run = judge(content, *args, **options)
    assert run.code in (0, 1), run.err

    # The share of a relative bound is an estimate on one path, and exact on the other.
    def rounded(item):
        return item | {"share": f"{item['share']:.5g}"} if item.get("unit") == "relative" else item

    return json.loads(run.out, object_hook=rounded)["cases"]


@pytest.fixture(scope="module")
def expected():
    return cases(dump("{X},{Y}"))


C_HEAD = """/* Made by gen.c,
   2 columns (of 32 bits */
#include <stdint.h>
struct pair { uint32_t in, out; };
static const struct pair table[6] = {
"""
QUESTA_TAIL = "\n# ** Note: $finish    : tb.sv(20)\n#    Time: 60 ns  Iteration: 0  \n# Errors: 0"
DUMPS = {
    "%08x": dump("{x:08x} {y:08x}"),
    "%08X with a header": dump("{x:08X},{y:08X}", "input,output\n"),
    "%x": dump("{x:x} {y:x}"),
    "%#x": dump("{x:#x} {y:#x}").replace("0x0 ", "0 "),
    "%g and %08x": dump("{a} {y:08x}"),
    **{f"arrow {a}": dump("{X} " + a + " {Y}") for a in ["->", "=>", "=", ":", "-->", "→", "=="]},
    **{f"tight {a}": dump("{a}" + a + "{b}") for a in ["->", "=>", "=", ":"]},
    "bare bits and an arrow": dump("{x:08x} -> {y:08x}", "Run 3 of 12\nn = 6, seed = 1\n"),
    "call": dump("rsq({X}) = {Y}"),
    "intrinsic": dump("[{i}] __frsqrt_rn({a}) == {b}, expected 0.5"),
    "any function": dump("Test {i}: f({a}) -> {b} ok"),
    "call on the right": dump("{b} = rsqrtf({a})"),
    "assertion": dump("EXPECT_EQ({Y}, rsq({X}));"),
    "fraction": dump("1/sqrt({a}) = {b}"),
    "both notations": dump("{X} ({a}) -> {Y} ({b})"),
    "labels": dump("x={a} y={b}"),
    "labels in any order": dump("out: {Y}, ulp: 0.5, in: {X}"),
    "labels alone": dump("input {a} output {b}"),
    "subscripts": dump("in[{i}] = {a}, out[{i}] = {b}"),
    "formula as a label": dump("x = {a}  1/sqrt(x) = {b}"),
    "call as a label": dump("x = {a}, rsq(x) = {b}"),
    "log": dump("[2024-01-02 12:00:0{i}.5] [info] src={X} dst={Y}"),
    "colours": dump("\x1b[1;32mok\x1b[0m in={X} out=\x1b[31m{Y}\x1b[0m"),
    "colours in a table": dump("{X},\x1b[31m{Y}\x1b[m"),
    "statements": dump("{X}, {Y};"),
    "yaml": dump("- input: {a}\n  output: {b}", "rows:\n"),
    "c array": dump("    {{{X}, {Y}}},", C_HEAD, "\n};\nconst int count = 6;"),
    "c rows alone": dump("{{{X}u, {Y}U}}, // case {i}"),
    "c on one line": dump("{{{X},{Y}}}", "uint32_t t[6][2] = {", "};", ","),
    "c with the brace below": dump("{{ {X}, /* -> */ {Y} }},", "uint32_t t[6][2] =\n{\n", "\n};"),
    "c flat": dump("  {X}, {Y},", "const unsigned t[12] = {\n", "\n};"),
    "c designated": dump("[{i}] = {{ .out = {Y}, .in = {X} }},", C_HEAD, "\n};"),
    "c macro": dump("CASE(UINT32_C({X}), UINT32_C({Y}))"),
    "c++": dump("{{{a}f, {b}f}},", "std::array<std::pair<float, float>, 6> t = {{\n", "\n}};"),
    "c++ groups": dump("{x:#011_x} {y:#011_x}").replace("_", "'"),
    "bitset": dump("{x:032b} {y:032b}"),
    "json": json.dumps(DICTS),
    "json indented": json.dumps({"gpu": "a, [b", "n": 6, "rows": DICTS, "seed": 1}, indent=1),
    "json lines": dump('{{"output": "{Y}", "note": null, "input": "{X}", "ulps": [1, 2]}}'),
    "json arrays": json.dumps(NUMBERS, indent=2),
    "json map": dump('"{X}": "{Y}"', "{", "}", ", "),
    "python tuples": repr(NUMBERS),
    "python rows": dump("({a}, {b})"),
    "python dicts": pprint.pformat(DICTS),
    "python map": repr(dict(NUMBERS)),
    "python strings": repr([(hex(x), hex(y)) for x, y in ROWS]),
    "named tuples": dump("Row(x={a}, y={b})"),
    "numpy str": dump("[{a} {b}]", "[", "]", "\n "),
    "numpy repr": dump("[{a}, {b}]", "array([", "], dtype=float32)", ",\n       "),
    "numpy scalars": dump("(np.float32({a}), np.float32({b}))", "[", "]", ", "),
    "torch": dump("[{a}, {b}]", "tensor([", "], device='cuda:0')", ",\n"),
    "matlab": dump("{a} {b}", "t = [", "];", "; "),
    "rust": dump("({x:#011_x}_u32, {Y}u32),", "const T: [(u32, u32); 6] = [\n", "\n];"),
    "rust debug": dump("    Pair {{\n        input: {a},\n        output: {b},\n    }},", "[\n", "\n]"),
    "rust dbg": dump("[src/main.rs:4:5] (x, y) = (\n    {a},\n    {b},\n)"),
    "rust from_bits": dump("(f32::from_bits({X}), {b}_f32),", "vec![", "]").replace(
        "inf_f32", "f32::INFINITY"
    ),
    "rust binary": dump("{x:#034b} {y:#b}"),
    "gdb print": dump("{{{a}, {b}}}", "$1 = {", "}", ", "),
    "gdb structs": dump("$1{i} = {{input = {a}, output = {b}}}"),
    "gdb examine": dump("0x5555555580{i}0 <table+{i}>:\t{X}\t{Y}"),
    "lldb": dump("  [{i}] = ([0] = {a}, [1] = {b})", "(float[6][2]) $0 = {\n", "\n}"),
    "verilog": dump(
        "32'h{x:09_x} 32'b{y:032b}", "VCD info: dumpfile a.vcd\n", "\ntb.v:9: $finish called at 60 (1s)"
    ),
    "verilog array": dump("'{{'h{x:08x}, 'h{y:08x}}},", "logic [31:0] t [6][2] = '{\n", "\n};"),
    "monitor": dump("{i}0 ns: dut.in={x:08x} dut.out={y:08x} valid=1", tail="\n- tb.v:9: Verilog $finish"),
    "uvm": dump("UVM_INFO tb.sv(42) @ {i}00: uvm_test_top [RSQ] din='h{x:x} dout='h{y:x}"),
    "questa": dump("# {x:08x} {y:08x}", "# Loading work.tb(fast)\n# run -all\n", QUESTA_TAIL),
    "vhdl": dump('(x"{x:08X}", 16#{y:08X}#),', "constant T : pairs := (\n", "\n);"),
    "assembly": dump("{x:08X}h, {y:08X}h"),
}


@pytest.mark.parametrize("name", DUMPS)
def test_a_dump_reads_as_the_plain_table(expected, name):
    assert cases(DUMPS[name]) == expected


@pytest.mark.parametrize(
    "row",
    [
        "40400000 3eaaaaab",
        "0x40400000 -> 0x3eaaaaab",
        "rcp(0x40400000) = 0x3eaaaaab",
        "{0x40400000, 0x3eaaaaab},",
        '[{"input": 3, "output": 0.333333343}]',
        "[3, 0.333333343]",
        "1/3 = 0.333333343",
        "3 3eaaaaab",
    ],
)
def test_one_row_is_enough(row):
    assert cases(row, op="rcp") == cases("0x40400000,0x3eaaaaab\n", op="rcp")


FLAT = [value for row in NUMBERS for value in row]
TOLD = {
    "flags": (dump("{x:08X} {y:08X} 01"), "--columns 1,2"),
    "times": (dump("{i}0 {y:08x} {x:08x}", "time res op\n"), "--columns 3,2"),
    "words": (dump("rsq;{a};{b};ok"), "--columns 2,3"),
    "header": (dump("{i},{b},{a}", "n,GPU,Source\n"), "--columns source,gpu"),
    "labels": (dump("after={b} before={a}"), "--columns before,after"),
    "chain": (dump("{X} = {a} -> {Y} = {b}"), "--columns 1,3"),
    "index": (dump("{i}: {X} {Y}"), "--columns 2,3"),
    "triples": (repr([(i, *row) for i, row in enumerate(NUMBERS)]), "--columns 2,3"),
    "reversed": (dump("{{{Y}, {X}}},", "// output, input\n"), "--columns 2,1"),
    "pixels": (dump("x={i} y=7: rsq({a}) = {b}"), "--columns 3,4"),
    "flat list": (repr(FLAT), "--columns interleaved"),
    "memory": (dump("{X} {Y}", "0x7fffffffe000: ", between=" "), "--columns interleaved"),
    "%u": (dump("{x} {y}"), "--values integer-bits"),
    "%u beside decimals": (dump("{a} -> {y}"), "--values decimal,integer-bits"),
    "padded": (dump("{x:016x} {y:#018x}"), "--values bits"),
    "wide npy": (npy([v for x, y in NUMBERS for v in (0.1, y, x)], (6, 3), "<f8"), "--columns 3,2"),
}


@pytest.mark.parametrize("name", TOLD)
def test_a_doubtful_dump_is_refused_and_the_option_reads_it(expected, name):
    content, options = TOLD[name]
    run = judge(content)
    assert run.code == 2 and options.split()[0] in run.err, run.err
    assert cases(content, *options.split()) == expected


def test_digits_alone_are_what_the_option_says():
    row = "41800000 40000000\n"
    assert "--values bits or --values decimal" in judge(row).err
    assert cases(row, "--values", "bits") == cases("16,2\n")
    assert cases(row, "--values", "decimal") == cases("41800000.0,40000000.0\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("hello\nworld\n", "no row of values. Its first line is 'hello'; expected an input and an output"),
        ("# 4, 0.5\n", "which is a comment"),
        ("rsq(4) = oops\nrsq(4) = 0.5\n", ":1: 'rsq(4) = oops': expected an input and an output"),
        ("rsq(4) = 0.5\nrsq(4) = oops\n", ":2: output: 'oops' is not a value"),
        ("rsq(4) = 0.5\nrsq(4) =\n", ":2: 'rsq(4) =': this is not like the first row, on line 1"),
        ("rsq(4) = 0.5\nrcp(4) = 0.25\n", ":2: 'rcp(4) = 0.25': this names rcp, and --op is rsq"),
        ("op=rsq x=4 y=0.5\nop=rcp x=4 y=0.25\n", ":2: "),
        ("rsq(4) = 0.7\n4, 0.5\n", ":2: "),
        ("4 -> 0.5\nSegmentation fault\n", ":2: 'Segmentation fault'"),
        ("x=4 y=0,5\n", "can't tell"),
        ("x=4 y=1/2\n", "can't tell"),
        ("rsq(4) = - 0.5\n", "can't tell"),
        ("(4, -float(0.5))\n", "can't tell"),
        ("0.5 <- 4\n", ":1: "),
        ("0.5 = f(4)\n", "can't tell"),
        ("result: input\n0.5: 4\n", "in another order"),
        ("t = {\n{4, 0.5},\n#if 0\n{1, 2},\n#endif\n};", ":3: #if may leave rows out"),
        ("id;input;output\n1;4;\n", "a cell is empty or missing"),
        ("2/4 = 0.5\n", "can't tell"),
        ("expected=0.5 got=0.5\n", "can't tell"),
        ('[{"input": 4, "output": null}, {"input": 4, "output": 0.5}]', "expected an input and an output"),
        ('[{"input": 4, "output": 0.5}, {"error": "lost"}, {"input": 4, "output": 0.5}]', "not like"),
        ('[{"input": 4, "output": 0.5}, {"error": "lost"}]', "not like"),
        ("[[4, 0.5], [1], [1, 1]]", "not like"),
        ('{"input": [4, 16], "output": [0.5, 0.25]}', "--inputs FILE FILE"),
        ("[[4, 16, 64],\n [0.5, 0.25, 0.125]]", "can't tell"),
        ("[[4, 16, 64, 1],\n [0.5, 0.25, 0.125, 1]]", "print the transpose"),
        ("[[4. 0.5]\n ...\n [1. 1.]]", "left values out"),
        ("$1 = {{4, 0.5}, {1, 1} <repeats 15 times>}", "left values out"),
        ("[[4, 0.5],\n [1, 1]\n", ":1: the '[' is never closed"),
        ("[" * 65 + "4, 0.5" + "]" * 65, ":1: "),
        ("in=40800000 out=3f000000\nin=40800000 out=xxxxxxxx\n", ":2: output: 'xxxxxxxx' is not a value"),
        ("40800000 3f000000\n40400000 3f13", ":2: output: '3f13' ends the file"),
        ("0x40800000 -> 0x3f000000\n0x40400000 -> 0x3f13", ":2: output: '0x3f13' ends the file"),
        ("0x4400 0x3800\n", "8 hex digits, not 4"),
        ("4c00 3400\n", "8 hex digits, not 4"),
        ("1 7f800000\n2 7f800000\n", ":1: '1' is ambiguous"),
        ("16777216 397fffff\n", ":1: '16777216' is ambiguous"),
        ("4 3f000000\n3f800000 3f800000\n", ":1: '4' is ambiguous"),
        ("0.25 40000000\n3f800000 3f800000\n", "has the decimal '0.25' on line 1"),
        ("4 0.5\n" * 65536 + "3f800000 1\n", ":1: '4' is ambiguous"),
        ("00000000: 0000 8040 0000 003f  ...@...?\n", ":1: "),
    ],
    ids=lambda value: value[:24],
)
def test_a_doubtful_dump_is_refused_with_its_place(content, message):
    run = judge(content)
    assert run.code == 2 and message in run.err and "standard input" in run.err, run.err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--columns 1", "an input and an output, such as 1,2"),
        ("--columns 1,y", "no column has the label 'y'"),
        ("--columns 0,1", "counts from 1"),
        ("--columns 2,2", "column 2 twice"),
        ("--columns 1,4", "there is no column 4"),
        ("--columns p,q", "no column has the label 'q'"),
        ("--columns interleaved", "in turn"),
        ("--values hex", "bits, decimal, integer-bits"),
        ("--values bits,bits,bits", "one for each of the 2 columns"),
        ("--values bits --columns 1,2", "'0.5' is not a binary32 value as --values bits says"),
    ],
)
def test_options_that_do_not_fit_are_refused(options, message):
    run = judge("4 0.5 1\n", *options.split())
    assert run.code == 2 and message in run.err, run.err


@pytest.mark.parametrize(
    "title", ["Range: [1, 2]", "n = 6, seed = 1", "commit 41d89d9", "Sweep: 1 -> 2", "Build 7: 12 tests"]
)
def test_a_title_above_a_table_is_no_dump(expected, title):
    assert cases(dump("{X},{Y}", title + "\n")) == expected


XS, YS = ([row[i] for row in NUMBERS] for i in range(2))
BOTH_LISTS = json.dumps({"count": 6, "input": XS, "output": YS}, indent=1)
C_LISTS = dump("{X}", "uint32_t in[6] = {", "};", ", ") + dump("{Y}", "uint32_t out[6] = {", "};", ",\n")


@pytest.mark.parametrize(
    ("inputs", "outputs", "options"),
    [
        (repr(XS), f"array({YS}, dtype=float32)", []),
        (dump("{x:08x}"), dump("{y:08x}", "0x7fffffffe000: ", between=" "), []),
        (dump("x[{i}] = {a}"), dump("{i}: {b}"), []),
        (BOTH_LISTS, BOTH_LISTS, []),
        (C_LISTS, C_LISTS, []),
        (DUMPS["call"], DUMPS["json"], []),
        (dump("{i} {a}"), dump("t={i} {b} ok"), ["--columns", "2,2"]),
        (f"p = {XS}\nq = {YS}", f"p = {XS}\nq = {YS}", ["--columns", "p,q"]),
    ],
    ids=range(8),
)
def test_lists_take_the_same_forms(expected, tmp_path, inputs, outputs, options):
    (tmp_path / "x").write_text(inputs)
    assert cases(outputs, "--inputs", tmp_path / "x", *options) == expected


def test_a_list_to_run_can_be_a_dump(run, tmp_path):
    def digest(content):
        path = tmp_path / "list"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        done = run("--case", "rcp.compute.plain", "--op", "rcp", "--contract", "vulkan", "--inputs", path)
        return done.result["options"]["inputs"] if done.code == 0 else done.err

    plain = digest("3\n1\n")
    assert plain.startswith("list:")
    for content in [
        "[3.0, 1.0]",
        "40400000\n3f800000\n",
        "rcp(3) = 0.3\nrcp(1) = 1\n",
        npy([3, 1], (2,), "<f8"),
    ]:
        assert digest(content) == plain, content
    assert "'3' is ambiguous" in digest("3\n3f800000\n")


def test_an_array_of_doubles_that_are_floats(expected):
    assert cases(npy(FLAT, (6, 2), "<f8")) == expected
    halves = [2.0**-24, 4096, 65504, -0.0, float("nan"), float("-inf")]
    assert cases(npy(halves, (3, 2), ">f8"), op="hrsq") == cases(npy(halves, (3, 2), "<f2"), op="hrsq")
    for number in [0.1, 2.0**-150, 2.0**128, 1.5 * 2.0**-149]:
        assert "value 3, " in judge(npy([4, 0.5, number, 1], (2, 2), "<f8")).err


def test_wide_integers_are_bits_on_request(expected):
    empty = npy([], (6, 2), "<f8").replace(b"<f8", b"<i8")
    content = empty + struct.pack("<12q", *(value for row in ROWS for value in row))
    assert "holds int64" in judge(content).err
    assert cases(content, "--values", "bits") == expected


@pytest.mark.heavy
def test_one_endless_line_is_judged_in_little_memory():
    """120 MB of JSON with no newline, within 100 MiB."""
    row = json.dumps({"input": 4, "output": 0.5, "note": "x" * 1200})
    done = subprocess.run(
        ["bash", "-c", 'ulimit -v 102400; exec "$0" judge --op rsq --json - -', RCPCHECK],
        input=f"[{', '.join([row] * 100_000)}]".encode(),
        env=environment(),
        capture_output=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["cases"][0]["tested"] == 100_000
