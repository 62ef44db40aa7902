"""Numbers of every kind as exact text, which the library reads."""

import numbers
import operator
from decimal import Decimal
from typing import Any

# Far more bits than the 192 that a height keeps.
_BITS = 600
_MAX_LIST = 100_000_000


def _ratio(top: int, bottom: int) -> str:
    size = top.bit_length() - bottom.bit_length()
    if size > 200:
        raise ValueError("the height is beyond the limit: |t| must be at most 1e36")
    if size < -_BITS:
        return "0"
    spare = max(0, min(top.bit_length(), bottom.bit_length()) - _BITS)
    return str(top) if bottom == 1 else f"{top >> spare}/{bottom >> spare}"


def text(t: Any) -> str | None:
    """The number as text, or None if it is not a single real number."""
    if isinstance(t, str | Decimal):
        return str(t)
    if isinstance(t, numbers.Integral):
        return _ratio(int(t), 1)
    if isinstance(t, numbers.Rational):
        return _ratio(int(t.numerator), int(t.denominator))
    if hasattr(t, "_mpf_"):
        sign, mantissa, exponent, _ = t._mpf_
        if not mantissa and exponent:
            return "nan"
        top = (-1) ** sign * int(mantissa)
        exponent = max(min(exponent, 1000), -top.bit_length() - 1000)
        return _ratio(top << max(exponent, 0), 1 << max(-exponent, 0))
    if hasattr(t, "as_integer_ratio"):
        return _ratio(*t.as_integer_ratio()) if t - t == 0 else "nan"
    return None


def index(number: int | str) -> str:
    """An index as text. A float is refused, since it may have been rounded."""
    return number if isinstance(number, str) else str(operator.index(number))


def length(count: int) -> int:
    """A number of results that a list can hold."""
    if not 0 <= operator.index(count) <= _MAX_LIST:
        raise ValueError(f"count must be from 0 to {_MAX_LIST}, not {count}")
    return count
