import math
import multiprocessing
import os
import signal
import threading
import time
from decimal import Decimal
from fractions import Fraction

import hardyz
import mpmath
import numpy as np
import pytest


def test_values_match_flint_singly_and_in_a_list(reference):
    rows = reference("z")
    for (t, expected), many, many_error in zip(rows, *hardyz.z([row[0] for row in rows], with_error=True), strict=True):
        value, error = hardyz.z(t, with_error=True)
        assert type(value) is float
        assert abs(value - float(expected)) <= error and abs(many - float(expected)) <= many_error
    for t, expected, reduced in reference("theta"):
        value, error = hardyz.theta(t, with_error=True)
        assert abs(Decimal(value) - Decimal(expected)) <= error
        assert hardyz.theta([t], reduced=True)[0] == pytest.approx(float(reduced), abs=1e-13)
    for t, real, imaginary in reference("zeta"):
        value, error = hardyz.zeta(t, with_error=True)
        assert abs(value - complex(float(real), float(imaginary))) <= error and hardyz.zeta([t])[0] == value


def test_zeros_gram_points_and_counts_match_flint(reference):
    for index, expected in reference("zero"):
        [zero] = hardyz.zeros(int(index))
        assert zero.index == int(index) and abs(zero.t - Decimal(expected)) <= zero.error
    for index, expected, value in reference("gram"):
        [point] = hardyz.gram(int(index))
        assert abs(point.t - Decimal(expected)) < 1e-13 and abs(point.z - float(value)) <= point.error
    for t, expected in reference("count"):
        assert hardyz.count(t) == int(expected)
    assert [float(zero) for zero in hardyz.zeros_between(0, 22)] == pytest.approx([14.134725142, 21.022039639])
    with pytest.raises(hardyz.DoubtError, match="too near"):
        hardyz.count("14.1347251417346937905")


def test_raw_terms_match_mpmath_on_each_backend(reference):
    for backend in hardyz.cpu().backends:
        for kind, terms, total in [
            ("rs-term", hardyz.rs_terms, hardyz.rs_sum),
            ("alpha-term", hardyz.alpha_terms, hardyz.alpha_sum),
        ]:
            for t, index, expected in reference(kind):
                out, index = np.empty(2), int(index)
                assert terms(t, index, 2, backend=backend, out=out) is out
                assert [out[0], total(t, index, index + 1, backend=backend)] == pytest.approx(
                    [float(expected)] * 2, abs=3e-14
                )
    long = hardyz.alpha_terms("1e16", 160_000_001, 2**20 + 1)
    assert long[-1] == pytest.approx(hardyz.alpha_terms("1e16", 160_000_001 + 2**21, 1)[0], abs=1e-16)
    assert long.sum() == pytest.approx(hardyz.alpha_sum("1e16", 160_000_001, 160_000_002 + 2**21), abs=1e-13)


def test_no_kind_of_number_is_rounded(reference):
    odd = 2**53 + 1
    expected = float(dict(reference("z"))[str(odd)])
    with mpmath.workdps(3000):
        kinds = [odd, str(odd), Decimal(odd), Fraction(odd), mpmath.mpf(odd), np.int64(odd), np.uint64(odd)]
        kinds += [mpmath.mpf(odd) + mpmath.mpf(10) ** -2000, odd + Fraction(1, 3**9000)]
    assert [hardyz.z(t) for t in kinds] == pytest.approx([expected] * len(kinds), abs=1e-12)
    arrays = [
        np.array([odd]),
        np.array([-odd]),
        np.array([odd], dtype=np.uint64),
        np.array([str(odd)]),
        [odd, 0.5],
        kinds,
    ]
    if np.finfo(np.longdouble).nmant > 52:
        arrays.append(np.array([odd], dtype=np.longdouble))
    assert [hardyz.z(array)[0] for array in arrays] == pytest.approx([expected] * len(arrays), abs=1e-12)
    assert hardyz.z(np.float32(0.1)) == hardyz.z(float(np.float32(0.1)))


@pytest.mark.parametrize("dtype", ["?", "i1", "u2", ">i4", "i8", "f2", "f4", ">f8", "f8", "g", "O"])
def test_arrays_of_any_shape_stride_and_dtype(dtype):
    block = np.arange(24).reshape(2, 3, 4).astype(dtype)
    for array in [
        block,
        block.T,
        block[::-1, ::2, 1:],
        block[:, :0],
        np.array(block[1, 1, 1], dtype),
        np.broadcast_to(block[0, 0], (2, 4)),
    ]:
        values = hardyz.z(array)
        assert isinstance(values, np.ndarray) and values.shape == array.shape == hardyz.zeta(array).shape
        assert values.ravel().tolist() == [hardyz.z(float(t)) for t in array.ravel()]


def test_nan_gives_nan_in_an_array():
    for array in [np.array([1.0, np.nan]), [1, math.nan], [1, Decimal("nan")], np.ma.array([1, 2], mask=[0, 1])]:
        for function in (hardyz.z, hardyz.theta, hardyz.zeta):
            assert np.isnan(function(array)).tolist() == [False, True]


@pytest.mark.parametrize(
    "t",
    [math.nan, math.inf, "1,000", "", 10**5000, Decimal("1e999999"), mpmath.inf, mpmath.mpf("1e999999999"), [math.inf]],
    ids=type,
)
def test_a_bad_height_is_a_value_error(t):
    with pytest.raises(ValueError):
        hardyz.z(t)


def test_other_bad_arguments():
    for t in [None, 1j, b"12", np.array([1j]), {1}, [None]]:
        with pytest.raises(TypeError):
            hardyz.z(t)
    for settings in [
        {"method": "x"},
        {"method": "hybrid"},
        {"backend": "x"},
        {"threads": 0},
        {"omega": 0},
        {"parts": 2},
    ]:
        with pytest.raises(ValueError):
            hardyz.z(5, **settings)
    for call in [
        lambda: hardyz.zeros(0),
        lambda: hardyz.zeros(1, -1),
        lambda: hardyz.rs_sum(1e6, 5, 2),
        lambda: hardyz.rs_sum(1e6, -1, 2),
    ]:
        with pytest.raises(ValueError):
            call()


def test_a_grid_includes_its_stop_and_a_file_takes_a_base(tmp_path):
    expected = hardyz.z([Decimal(tenths) / 10 for tenths in range(11)])
    for grid in ({"step": "0.1"}, {"step": 0.1}, {"count": 11}):
        assert hardyz.z_grid(0, stop=1, **grid) == pytest.approx(expected, abs=1e-13)
    assert len(hardyz.z_grid(0, "0.3", stop=1)) == 4
    with pytest.raises(TypeError, match="two of"):
        hardyz.z_grid(0, 1, 2, stop=1)
    (tmp_path / "t.txt").write_text("# t - 1000\n0.5\n")
    assert hardyz.read_heights(tmp_path / "t.txt", base=0) == [Decimal("0.5")]
    assert hardyz.read_heights(tmp_path / "t.txt", base=10**20) == [Decimal("100000000000000000000.5")]


def test_grids_files_pictures_and_tools(tmp_path):
    assert hardyz.z_grid("1e15", "0.01", 101)[100] == pytest.approx(hardyz.z(10**15 + 1, check=True), abs=1e-11)
    (tmp_path / "t.csv").write_text("Nr;t\n1;10,5\n")
    with pytest.warns(UserWarning, match="header"):
        assert hardyz.read_heights(tmp_path / "t.csv") == [Decimal("10.5")]
    hardyz.plot(0, 30, tmp_path / "z.svg")
    assert "Gram points" in (tmp_path / "z.svg").read_text(encoding="utf-8")
    assert {report.passed for report in hardyz.validate(cases=2, height=1e6)} == {True}
    assert hardyz.omega(height=1e6, seconds=0)[0].loops == "paper"


@pytest.mark.skipif(os.name == "nt", reason="os.kill ends a process on Windows")
@pytest.mark.parametrize(
    "call", [lambda: hardyz.z("1e36"), lambda: hardyz.zeros(10**28), lambda: hardyz.rs_sum(1e30, 1, 10**14)]
)
def test_ctrl_c_is_answered_while_the_gil_is_free(call, request):
    # A shell's background job starts with SIGINT ignored, and Python then sets no handler.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    # The timer's thread can only run if the call has released the GIL.
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        call()


def test_raising_from_progress_cancels():
    def stop(fraction, seconds_left):
        raise TimeoutError(fraction)

    with pytest.raises(TimeoutError):
        hardyz.z("1e30", progress=stop)


def on_two_threads(t):
    return hardyz.z(t, threads=2)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_fork_after_threads():
    expected = on_two_threads("1e17")
    time.sleep(0.05)  # The pool's threads go to sleep, as a child would wait for them.
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(on_two_threads, ["1e17"] * 2).get(60) == [expected] * 2
