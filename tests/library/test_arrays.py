"""Arrays of any layout are judged as they are, and nothing is converted."""

import tracemalloc

import ml_dtypes
import numpy as np
import pytest

import rcpcheck

DTYPES = {"rcp": np.float32, "drcp": np.float64, "hrcp": np.float16, "brcp": ml_dtypes.bfloat16}
X = np.float32([2, 4, 8])


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


def swapped(array):
    return array.view(f"u{array.itemsize}").byteswap().view(array.dtype.newbyteorder())


LAYOUTS = {
    "plain": lambda array: array,
    "fortran": np.asfortranarray,
    "strided": lambda array: np.repeat(array, 2, axis=-1)[..., ::2],
    "reversed": lambda array: array[::-1].copy()[::-1],
    "unaligned and read-only": unaligned,
    "swapped": swapped,
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("shape", [(300_000,), (50, 3, 2000)])
@pytest.mark.parametrize("op", DTYPES)
def test_every_layout_gives_the_same_result(op, shape, layout):
    random = np.random.default_rng(1)
    x = random.uniform(1, 100, shape).astype(DTYPES[op])
    wrong = random.random(shape) < 0.01
    y = (np.where(wrong, 1.1, 1) / x.astype(np.float64)).astype(x.dtype)
    plain = rcpcheck.judge("rcp", x, y, ulp=1)
    for arrays in ((LAYOUTS[layout](x), y), (LAYOUTS[layout](x), LAYOUTS[layout](y))):
        verdict = rcpcheck.judge("rcp", *arrays, ulp=1)
        assert (verdict.op, verdict.judged, verdict.failed) == (op, x.size, wrong.sum())
        assert np.array_equal(np.atleast_2d(verdict.failures), np.nonzero(wrong))
        assert np.array_equal(x[verdict.failures], x[wrong])
        assert verdict.result["cases"] == plain.result["cases"]


@pytest.mark.parametrize("make", [np.float32, lambda number: np.array(number, np.float32)])
def test_no_dimensions(make):
    for output, failing in ((0.5, []), (0.6, [2])):
        verdict = rcpcheck.judge("rcp", make(2), make(output))
        assert verdict.passed != bool(failing) and list(make(2)[verdict.failures]) == failing


@pytest.mark.parametrize("x", [X[:0], np.empty((3, 0), np.float32), np.float32([0, np.nan])])
def test_nothing_judged_is_no_pass(x):
    verdict = rcpcheck.judge("rcp", x, x, ulp=1)
    assert not verdict and (verdict.passed, verdict.judged, verdict.failed) == (False, 0, 0)
    assert x[verdict.failures].size == 0
    with pytest.raises(AssertionError, match="NOTHING JUDGED"):
        rcpcheck.assert_meets("rcp", x, x, ulp=1)


def test_a_broadcast_numerator():
    assert rcpcheck.judge("div", (np.broadcast_to(np.float32(3), X.shape), X), 3 / X, ulp=0.5).judged == 3


def test_every_failure_is_listed():
    x = np.full(1_500_000, 3, np.float32)
    assert np.array_equal(rcpcheck.judge("rcp", x, x).failures, np.arange(x.size))


@pytest.mark.parametrize(("step", "most"), [(1, 2**17), (2, 2**22)])
def test_arrays_are_not_copied(step, most):
    x = np.ones((2**11, 2**12), np.float32)[:, ::step]
    rcpcheck.judge("rcp", X, X)  # NumPy imports some of itself at first use
    tracemalloc.start()
    verdict = rcpcheck.judge("rcp", x, x, ulp=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert verdict.judged == x.size and peak < most


@pytest.mark.parametrize(
    ("op", "x", "y", "kind", "words"),
    [
        ("rcp", X, X.astype("f8"), TypeError, "x is float32, y is float64"),
        ("div", (X.astype("f2"), X), X, TypeError, "a is float16, x is float32"),
        ("rcp", X.astype("f2"), X.astype(ml_dtypes.bfloat16), TypeError, "x is float16, y is bfloat16"),
        ("rcp", X, X[:, None], ValueError, r"x has \(3,\), y has \(3, 1\)"),
        ("div", (X[0], X), X, ValueError, r"a has \(\), x has \(3,\)"),
        ("rcp", [2.0], [0.5], TypeError, "x must be a NumPy array.* not list"),
        ("rcp", X[0], 0.5, TypeError, "y must be a NumPy array.* not float"),
        ("rcp", X.view("u4"), X.view("u4"), TypeError, "x is uint32"),
        ("rcp", X.astype("c8"), X.astype("c8"), TypeError, "x is complex64"),
        ("rcp", X, np.ma.array(X), TypeError, "y is a masked array"),
        ("rcp", (X, X), X, TypeError, "not tuple"),
        ("div", X[:2], X[0], TypeError, r"as a tuple, \(a, x\)"),
        ("drcp", X, X, ValueError, "binary64, not on binary32"),
        ("rcp\0", X, X, ValueError, "null character"),
    ],
)
def test_refusals_name_their_cause(op, x, y, kind, words):
    with pytest.raises(kind, match=words):
        rcpcheck.judge(op, x, y, ulp=1)
