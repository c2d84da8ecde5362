"""rcpcheck.sweep."""

import json
import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from harness import rcpcheck as command

import rcpcheck


def test_it_gives_the_commands_result_on_the_same_set(capfd):
    verdict = rcpcheck.sweep("div", lambda a, x: a * (1 / x), inputs="1..1.1", numerator=7, contract="ieee")
    assert verdict.failed and capfd.readouterr() == ("", "")
    a, x = rcpcheck.inputs("div", "1..1.1", numerator=7)
    np.save("y.npy", a * (1 / x))
    command(
        "judge",
        "--op=div",
        "--contract=ieee",
        "--inputs=1..1.1",
        "--numerator=7",
        "y.npy",
        "--json=theirs.json",
    )
    theirs = json.loads(Path("theirs.json").read_text())
    assert all(verdict.result[field] == theirs[field] for field in ("options", "cases", "contracts"))
    assert np.array_equal(verdict.failures, np.flatnonzero(a * (1 / x) != a / x))


@pytest.mark.parametrize("dtype", ["float16", "bfloat16"])
def test_one_wrong_output_of_all_is_found_though_the_function_overwrites_its_input(dtype):
    def in_place(x):
        wrong = x == 3
        np.reciprocal(x, out=x)
        x[wrong] = 1
        return x

    verdict = rcpcheck.sweep("rcp", in_place, dtype=dtype, contract="ieee")
    assert verdict.judged == 2**16 and rcpcheck.inputs(verdict.op, "exhaustive")[
        verdict.failures
    ].tolist() == [3]


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda x: 1 / x.astype("f8"), "x is float32, the function's result is float64"),
        (lambda x: x[1:], "shapes differ"),
        (lambda x: None, "the function's result must be a NumPy array.* NoneType"),
    ],
)
def test_what_the_function_returns_is_not_converted(function, words):
    with pytest.raises((TypeError, ValueError), match=words):
        rcpcheck.sweep("rcp", function, ulp=1)


def test_memory_is_constant_when_every_output_fails():
    script = """if True:
        import resource, rcpcheck
        for inputs in ("1..2", "1..256"):
            v = rcpcheck.sweep("rcp", lambda x: -x, ulp=1, inputs=inputs)
            print(v.failed, len(v.failures), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
            del v"""
    short, long = (
        [int(word) for word in line.split()]
        for line in subprocess.check_output([sys.executable, "-c", script]).splitlines()
    )
    assert long[:2] == [2**26 + 1, 10**6] and long[2] - short[2] < 32 * 1024


def test_progress_on_a_terminal_and_ctrl_c():
    ours, theirs = pty.openpty()
    script = """if True:
        import signal, rcpcheck
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
        rcpcheck.sweep("rcp", lambda x: 1 / x, ulp=1, dtype="float64")"""
    with (
        subprocess.Popen([sys.executable, "-c", script], stderr=theirs) as child,
        open(ours, "rb", 0) as screen,
    ):
        os.close(theirs)
        shown = b""
        while b"inputs" not in shown:
            shown += screen.read(100)
        child.send_signal(signal.SIGINT)
        assert child.wait(60) == -signal.SIGINT
    assert b"drcp: 0% of 4,294,967,296 inputs" in shown


@pytest.mark.parametrize("dtype", ["float16", "bfloat16"])
@pytest.mark.parametrize("op", ["exp2", "log2", "sin", "cos"])
def test_a_transcendental_through_doubles_is_within_an_ulp(op, dtype):
    def through_doubles(x):
        return getattr(np, op)(x.astype(np.float64)).astype(x.dtype)

    assert rcpcheck.sweep(op, through_doubles, dtype=dtype, ulp=1).passed
    assert rcpcheck.sweep(op, lambda x: x, dtype=dtype, contract="ieee").failed > 20000


def test_a_sine_is_summed_up_by_its_absolute_error():
    x = rcpcheck.inputs("sin", "compact")
    verdict = rcpcheck.judge("sin", x, np.sin(x) + np.float32(2**-12), contract="vulkan")
    assert np.float32(100 * np.pi) in x
    assert verdict.passed and "the worst error is 2^-12.00 absolute where bounded." in str(verdict)
    assert verdict.max_absolute == pytest.approx(2**-12, rel=1e-3) and "max_absolute=0.000244" in repr(
        verdict
    )
    assert np.isnan(rcpcheck.judge("exp2", x, np.exp2(x)).max_absolute)


@pytest.mark.parametrize(
    ("op", "rules", "usual", "worst"),
    [
        ("sin", {"ulp": 1}, (1, 4), (0.001, 40)),  # a smaller absolute error
        ("exp2", {"contract": "vulkan"}, (20.5, 60), (0.5, 20)),  # fewer ULPs, of a lower bound
    ],
)
def test_the_worst_case_has_the_highest_share_of_its_bound(op, rules, usual, worst):
    rows = np.full((600_000, 2), usual, float)
    rows[[300_000, 550_000]] = worst
    x = rows[:, 0].astype("f4")
    y = (getattr(np, op)(x.astype("f8")).astype("f4").view("u4") + rows[:, 1].astype("u4")).view("f4")
    assert f"worst at pair 300000: {op}({worst[0]})" in str(rcpcheck.judge(op, x, y, **rules))
    y[7] = np.nan
    assert "worst at pair 7:" in str(rcpcheck.judge(op, x, y, **rules))


def test_doubles_have_no_transcendentals():
    with pytest.raises(ValueError, match="there is no sin for binary64"):
        rcpcheck.sweep("sin", np.sin, dtype=float)
