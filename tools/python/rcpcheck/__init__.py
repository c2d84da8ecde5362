"""An exact judge of floating-point functions, with the contracts and verdicts of `rcpcheck judge`.

x = rcpcheck.inputs("rsq", "quick")
v = rcpcheck.judge("rsq", x, my_rsq(x), contract="vulkan")
rcpcheck.assert_meets("rsq", x, my_rsq(x), ulp=1)
rcpcheck.sweep("rsq", my_rsq, ulp=1)
"""

from . import _library
from ._inputs import inputs
from ._judging import Allowed, allowed, assert_meets, judge, sweep
from ._verdict import Verdict

__all__ = ["Allowed", "Verdict", "allowed", "assert_meets", "inputs", "judge", "sweep"]
__version__: str = _library.version().decode()
