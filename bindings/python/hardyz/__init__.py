"""Hardy's Z(t), the Riemann zeta function on the critical line, for |t| <= 1e36.

>>> import hardyz
>>> round(hardyz.z("1e12"), 10)
4.3088333548

A height may be a float, int, str, Decimal, Fraction or mpmath.mpf, and is not rounded. Bad input
raises ValueError or TypeError. Error estimates are tested, not proved.
"""

from ._native import VERSION as __version__
from ._native import DoubtError, theta, z, zeta
from ._points import GramPoint, Zero, count, gram, plot, read_heights, z_grid, zeros, zeros_between
from ._raw import Cpu, Measurement, Report, alpha_sum, alpha_terms, cpu, omega, rs_sum, rs_terms, validate

__all__ = [
    "Cpu",
    "DoubtError",
    "GramPoint",
    "Measurement",
    "Report",
    "Zero",
    "__version__",
    "alpha_sum",
    "alpha_terms",
    "count",
    "cpu",
    "gram",
    "omega",
    "plot",
    "read_heights",
    "rs_sum",
    "rs_terms",
    "theta",
    "validate",
    "z",
    "z_grid",
    "zeros",
    "zeros_between",
    "zeta",
]
