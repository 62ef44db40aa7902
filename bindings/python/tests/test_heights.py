"""No container and no kind of number may round a height."""

import array
import collections
import math
from decimal import Decimal
from fractions import Fraction

import hardyz
import mpmath
import numpy as np
import pytest

# The least integer that a double cannot hold.
ODD = 2**53 + 1
NAN = math.nan


def assert_reads_as(container, expected):
    """θ modulo 2π moves by about 17 between ODD and the nearest double, and costs little at any height."""
    with mpmath.workdps(60):

        def reduced(t):
            return NAN if t != t else float(mpmath.siegeltheta(mpmath.mpf(t)) % (2 * mpmath.pi))

        exact = np.array(expected, dtype=object)
        wanted = np.reshape([reduced(t) for t in exact.flat], exact.shape)
    found = hardyz.theta(container, reduced=True)
    assert np.shape(found) == wanted.shape
    np.testing.assert_allclose(np.exp(1j * found), np.exp(1j * wanted), atol=1e-12, equal_nan=True)


@pytest.mark.parametrize(
    ("container", "expected"),
    [
        ([ODD, 0.5, NAN, "7"], [ODD, 0.5, NAN, 7]),
        ((np.int64(ODD), np.float32(0.5), np.uint64(2**64 - 1), True), [ODD, 0.5, 2**64 - 1, 1]),
        ([[ODD], [0.5]], [[ODD], [0.5]]),
        ([[(ODD, 1), (2, 3)], [[4, 5], np.array([6, 0.5])]], [[[ODD, 1], [2, 3]], [[4, 5], [6, 0.5]]]),
        ([np.array([ODD]), np.array([0.5])], [[ODD], [0.5]]),
        ([np.array([ODD]), np.array([2**64 - 1], np.uint64)], [[ODD], [2**64 - 1]]),
        ([np.array(ODD), 0.5], [ODD, 0.5]),
        ([ODD, np.ma.masked, Decimal("snan"), mpmath.nan, np.float32("nan")], [ODD, NAN, NAN, NAN, NAN]),
        (np.array([ODD, 0.5, NAN, Fraction(1, 4)], dtype=object), [ODD, 0.5, NAN, 0.25]),
        (np.array([-(2**63), -ODD]), [-(2**63), -ODD]),
        (np.ma.array([ODD, 2], mask=[0, 1]), [ODD, NAN]),
        (np.ma.array([ODD, None], mask=[0, 1], dtype=object), [ODD, NAN]),
        (np.ma.array([str(ODD), "n/a"], mask=[0, 1]), [ODD, NAN]),
        ([np.ma.array([ODD, 2], mask=[0, 1])], [[ODD, NAN]]),
        (np.ma.array(3, mask=True), NAN),
        (array.array("q", [ODD]), [ODD]),
        (memoryview(np.array([[ODD]])), [[ODD]]),
        (collections.deque([ODD, 0.5]), [ODD, 0.5]),
        (range(ODD, ODD + 2), [ODD, ODD + 1]),
        ([[], []], [[], []]),
    ],
)
def test_lists_and_numpy_arrays(container, expected):
    assert_reads_as(container, expected)


def test_pandas(reference):
    pd = pytest.importorskip("pandas")
    nullable = pd.Series([ODD, None], dtype="Int64", index=[7, 7])
    for column in [
        nullable,
        nullable.array,
        nullable.astype("UInt64"),
        nullable.astype("category"),
        nullable.astype("string"),
        nullable.astype(object),
        pd.Index(nullable),
        pd.Categorical([ODD, None]),
        pd.Series([ODD, None], dtype=object),
        [ODD, pd.NA],
        np.array([ODD, pd.NA]),
    ]:
        assert_reads_as(column, [ODD, NAN])
    assert_reads_as([nullable, nullable], [[ODD, NAN]] * 2)
    assert_reads_as(pd.array([True, None]), [1, NAN])
    assert_reads_as(pd.array([0.5, None], dtype="Float32"), [0.5, NAN])
    assert_reads_as(pd.Series([None], dtype="Int64"), [NAN])
    assert_reads_as(pd.arrays.SparseArray([ODD, 0]), [ODD, 0])
    # The columns' names are ones that a number has as attributes, and one comes twice.
    frame = pd.concat([pd.Series([ODD, 1]), pd.Series([0.5, NAN]), nullable.reset_index(drop=True)], axis=1)
    assert_reads_as(frame.set_axis(["as_py", "_mpf_", "as_py"], axis=1), [[ODD, 0.5, ODD], [1, NAN, NAN]])
    assert_reads_as(pd.DataFrame(index=[1, 2]), [[], []])
    assert hardyz.z(nullable)[0] == pytest.approx(float(dict(reference("z"))[str(ODD)]), abs=1e-12)
    assert all(np.isnan(function(pd.NA)) for function in (hardyz.z, hardyz.zeta, hardyz.theta, hardyz.count))
    for dates in [pd.to_datetime(["2020-01-01"]), pd.DataFrame({"t": [1.0], "at": pd.to_datetime([0], utc=True)})]:
        with pytest.raises(TypeError):
            hardyz.z(dates)


def test_arrow():
    pa, pd = pytest.importorskip("pyarrow"), pytest.importorskip("pandas")
    nullable = pa.array([ODD, None])
    for column in [
        nullable,
        nullable.dictionary_encode(),
        nullable.cast(pa.decimal128(30, 2)),
        pa.chunked_array([[ODD], [None]], pa.int64()),
        list(nullable),
        pd.Series([ODD, None], dtype="int64[pyarrow]"),
    ]:
        assert_reads_as(column, [ODD, NAN])
    table = pa.table({"a": nullable, "b": [None, 0.5]})
    for frame in [table, table.to_batches()[0], table.to_pandas(types_mapper=pd.ArrowDtype)]:
        assert_reads_as(frame, [[ODD, NAN], [NAN, 0.5]])


def test_polars():
    pl = pytest.importorskip("polars")
    for dtype in [pl.Int64, pl.UInt64, pl.Int128, pl.Decimal(30, 2), pl.String]:
        assert_reads_as(pl.Series([ODD, None]).cast(dtype), [ODD, NAN])
    frame = pl.DataFrame({"a": [ODD, None], "b": [None, 0.5]})
    for container in [frame, frame.to_struct()]:
        assert_reads_as(container, [[ODD, NAN], [NAN, 0.5]])
    assert_reads_as(pl.Series([[ODD, None]], dtype=pl.Array(pl.Int64, 2)), [[ODD, NAN]])


def test_dask_arrays_keep_their_masks():
    da = pytest.importorskip("dask.array")
    assert_reads_as(da.ma.masked_equal(da.from_array(np.array([ODD, 2])), 2), [ODD, NAN])


def test_an_unknown_library_that_rounds_its_integers_is_refused():
    class Column:
        def __init__(self, dtype, *numbers):
            self.dtype, self.numbers = dtype, numbers

        def __array__(self, dtype=None, copy=None):
            return np.array(self.numbers, dtype=float)

    assert_reads_as(Column("Int64", ODD - 2, NAN), [ODD - 2, NAN])
    assert_reads_as(Column("Float64", 2.0**70), [2**70])
    with pytest.raises(ValueError, match="rounds"):
        hardyz.z(Column("Int64", ODD, NAN))


def test_gmpy2():
    gmpy2 = pytest.importorskip("gmpy2")
    numbers = [gmpy2.mpfr(0), gmpy2.mpfr("-0"), gmpy2.mpfr(-ODD, 80), gmpy2.mpz(ODD), gmpy2.xmpz(ODD), gmpy2.mpq(1, 4)]
    for number, expected in zip(numbers, [0, 0, -ODD, ODD, ODD, 0.25], strict=True):
        assert_reads_as(number, expected)
        assert_reads_as([number, gmpy2.nan()], [expected, NAN])
    for bad in [gmpy2.nan(), gmpy2.inf(), [gmpy2.inf()]]:
        with pytest.raises(ValueError, match="finite"):
            hardyz.z(bad)


def test_python_flint():
    flint = pytest.importorskip("flint")
    # A ball stands for its midpoint, although it does not equal itself.
    numbers = [flint.fmpz(ODD), flint.fmpq(ODD, 2), flint.arb(ODD), flint.arb(5, 1e-9), flint.arb(0), flint.arb("nan")]
    assert_reads_as(numbers, [ODD, f"{ODD // 2}.5", ODD, 5, 0, NAN])


def test_what_is_no_array_of_heights_is_refused():
    for bad in [[[1], [1, 2]], [1, [2]], [b"12"], [np.array([1], "M8[ns]")], np.zeros(1, "f8,f8"), iter([1]), {1: 2}]:
        with pytest.raises(TypeError):
            hardyz.z(bad)
    endless = []
    endless += [endless, endless]
    with pytest.raises(ValueError, match="nested"):
        hardyz.z(endless)
