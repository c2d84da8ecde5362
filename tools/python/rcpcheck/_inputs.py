"""Input sets."""

import operator
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from . import _library
from ._arrays import Array, Op, addresses

Numerator = float | str | np.generic | None


def _exact_text(number: float) -> str:
    return f"{number:.0f}" if number.is_integer() and abs(number) < 1000 else number.hex()


def _numerator_text(numerator: Numerator) -> bytes | None:
    if numerator is None:
        return None
    # Exactly, since it is rounded once, to the op's format.
    return _library.c_text(
        numerator if isinstance(numerator, str) else _exact_text(float(numerator)), "numerator"
    )


class InputSet:
    def __init__(self, op: Op, name: str, seed: int, numerator: Numerator) -> None:
        if not 0 <= operator.index(seed) <= 2**53:
            raise ValueError(f"seed must be from 0 to 2^53, not {seed}")
        self.op = op
        self.handle = _library.Handle(
            _library.inputs_create,
            _library.inputs_destroy,
            op.name.encode(),
            _library.c_text(name, "the input set"),
            operator.index(seed),
            _numerator_text(numerator),
        )
        self.count: int = _library.inputs_count(self.handle)

    def take(self, first: int, count: int) -> list[Array]:
        """A new array for each operand."""
        operands = [np.empty(count, self.op.dtype) for _ in self.op.operand_names]
        _library.inputs_fill(self.handle, first, count, *addresses(operands, 2))
        return operands


def inputs(
    op: str, set: str = "quick", *, dtype: DTypeLike | None = None, seed: int = 1, numerator: Numerator = None
) -> Array | Any:
    """The values of an input set, as an array; for a quotient, a tuple of numerators and divisors.

    `set` is special, compact, quick, exhaustive, FIRST..LAST, random:N or values:A,B,... With no `dtype`, the
    op's name gives the format. `numerator` is for all of a quotient's pairs; without it, sampled sets have
    their own and the others 3.
    """
    values = InputSet(Op(op, dtype), set, seed, numerator)
    operands = values.take(0, values.count)
    return operands[0] if len(operands) == 1 else tuple(operands)
