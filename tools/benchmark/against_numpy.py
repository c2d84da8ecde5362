"""Times rcpcheck.judge and NumPy's own check on the same random floats, and prints the seconds of each."""

import sys
import time

import numpy as np

import rcpcheck

TURNS = 5


def main() -> None:
    bits = np.random.default_rng(1).integers(0x00800000, 0x7F800000, 2 ** int(sys.argv[1]), dtype=np.uint32)
    x = bits.view(np.float32)
    y = 1 / np.sqrt(x)

    def ours() -> None:
        rcpcheck.assert_meets("rsq", x, y, ulp=2)

    def theirs() -> None:
        np.testing.assert_array_max_ulp(y, (1 / np.sqrt(x.astype(np.float64))).astype(np.float32), 2)

    best = [float("inf")] * 2
    for _ in range(TURNS):
        for side, check in enumerate((ours, theirs)):
            started = time.thread_time()
            check()
            best[side] = min(best[side], time.thread_time() - started)
    print(*best)


if __name__ == "__main__":
    main()
