"""Zeros and Gram points as heights, and as arrays."""

import io
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import hardyz
import numpy as np
import pytest

T_FIELDS = ["t_high", "t_low", "t_lower", "t_lowest"]


def index_and_t(record):
    index = int(record["index_high"]) * 10**18 + int(record["index_low"])
    return index, sum(Fraction(record[name]) for name in T_FIELDS)


def test_a_zero_or_a_gram_point_is_its_t():
    zeros, points = hardyz.zeros(1, 3), hardyz.gram(-1, 3)
    assert type(hardyz.z(zeros[0])) is float and abs(hardyz.z(zeros[0])) < 1e-12
    assert np.abs(hardyz.z(zeros)).max() < 1e-12 and hardyz.z([zeros, points]).shape == (2, 3)
    assert hardyz.theta([*points, 0]) == pytest.approx([-math.pi, 0, math.pi, 0], abs=1e-12)
    assert hardyz.z(np.fromiter(zeros, object)).shape == (3,)
    assert hardyz.count(points[1]) == 1 and float(points[1]) == pytest.approx(17.8455995404)
    assert [zero.index for zero in hardyz.zeros_between(points[0], points[2])] == [1, 2]
    assert pickle.loads(b"chardyz._points\nZero\n.") is hardyz.Zero


def test_arrays_match_flint(reference):
    for index, expected in reference("zero"):
        [record] = hardyz.zeros(int(index), as_array=True)
        found, t = index_and_t(record)
        assert found == int(index) and abs(t - Fraction(expected)) <= record["error"]
    for index, expected, value in reference("gram"):
        [record] = hardyz.gram(int(index), as_array=True)
        found, t = index_and_t(record)
        assert found == int(index) and abs(t - Fraction(expected)) < 1e-13
        assert abs(record["z"] - float(value)) <= record["error"]


@pytest.mark.parametrize("first", [1, 10**12, 10**18 - 2, 2**64 - 2])
@pytest.mark.parametrize("find", [hardyz.zeros, hardyz.gram])
def test_an_array_holds_what_the_list_does_and_goes_back_exactly(find, first):
    listed, records = find(first, 40), find(first, 40, as_array=True)
    assert hardyz.as_list(records) == listed and records["t_high"].tolist() == [float(point) for point in listed]
    for record, point in zip(records, listed, strict=True):
        assert abs(index_and_t(record)[1] / Fraction(point.t) - 1) < 2.0**-190
    expected = hardyz.z([point.t for point in listed])
    np.testing.assert_array_equal(hardyz.z(records), expected)
    assert np.abs(expected - (records["z"] if find is hardyz.gram else 0)).max() < 1e-7


def test_arrays_survive_what_numpy_does_to_them():
    records = hardyz.gram(10**15, 6, as_array=True)
    expected = hardyz.theta([point.t for point in hardyz.gram(10**15, 6)], reduced=True)
    assert np.abs(np.sin(expected)).max() < 1e-14
    np.save(file := io.BytesIO(), records)
    file.seek(0)
    swapped = records.astype(records.dtype.newbyteorder())
    for same in [np.load(file), records.view(np.recarray), swapped, records[T_FIELDS], list(records)]:
        np.testing.assert_array_equal(hardyz.theta(same, reduced=True), expected)
    np.testing.assert_array_equal(hardyz.theta(records.reshape(2, 3).T, reduced=True), expected.reshape(2, 3).T)
    np.testing.assert_array_equal(hardyz.theta([records[:2], [0, 0]], reduced=True), [expected[:2], [0, 0]])
    masked = hardyz.theta(np.ma.array(records, mask=[0, 1] * 3), reduced=True)
    np.testing.assert_array_equal(masked, np.where([0, 1] * 3, np.nan, expected))
    assert hardyz.theta(records[3], reduced=True) == expected[3] and hardyz.z(records[:0]).shape == (0,)


def test_arrays_by_height_and_from_an_executor():
    assert hardyz.as_list(hardyz.zeros_between(0, 100, as_array=True)) == hardyz.zeros(1, 29)
    assert hardyz.as_list(hardyz.gram(-1, 2, as_array=True)) == hardyz.gram(-1, 2)
    with ThreadPoolExecutor(2) as executor:
        for count in (0, 20_000):
            records = hardyz.zeros(1, count, as_array=True, executor=executor)
            assert records.shape == (count,) and records.tobytes() == hardyz.zeros(1, count, as_array=True).tobytes()
        np.testing.assert_array_equal(hardyz.z(records[:9], executor=executor), hardyz.z(records[:9]))
    with pytest.raises(ValueError, match="at most"):
        hardyz.zeros_between(0, 1e30, as_array=True)
    with pytest.raises(TypeError):
        hardyz.as_list(np.zeros(3))


def test_count_takes_arrays(reference):
    heights, expected = zip(*reference("count"), strict=True)
    assert hardyz.count(heights).tolist() == [int(count) for count in expected]
    # Gram's law holds below index 126.
    counts = hardyz.count(hardyz.gram(0, 126, as_array=True).reshape(2, 63))
    assert counts.dtype == np.int64 and counts.ravel().tolist() == list(range(1, 127))
    np.testing.assert_array_equal(hardyz.count([100, math.nan]), [29, math.nan])
    assert hardyz.count([]).shape == (0,) and hardyz.count(np.array(100)).shape == ()
    with pytest.raises(hardyz.DoubtError):
        hardyz.count([10, "14.1347251417346937905", 20])


@pytest.mark.parametrize("start", [-20, 7000, 10**12])
def test_heights_that_share_a_search_have_the_counts_that_they_have_alone(start):
    # The steps lie on both sides of the widest gap that is shared, and some heights are just beside a zero.
    heights = [start + offset for offset in (0, 0, 0.125, 1, 17, 33.125, 40, 41, 57, 90)]
    for zero in hardyz.zeros_between(start + 34, start + 46)[:3]:
        heights += [Fraction(zero.t) + side * Fraction(zero.error) * 3 for side in (-1, 1)]
    np.random.default_rng(1).shuffle(heights)
    assert hardyz.count(heights).tolist() == [hardyz.count(t) for t in heights]


@pytest.mark.parametrize(("index", "gaps"), [(2**53 + 1, [math.nan]), (2**63 + 1, [])])
def test_a_count_is_never_rounded(index, gaps):
    [zero] = hardyz.zeros(index)
    assert hardyz.count([Fraction(zero.t) + Fraction(1, 10**6), *gaps]).tolist()[0] == index
