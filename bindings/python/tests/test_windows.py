import json
import pickle
import zlib
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from multiprocessing import get_context
from pathlib import Path

import hardyz
import numpy as np
import pytest

SAMPLE = Path(__file__).parents[3] / "tests/data/formats/window-1.bin"


def test_every_function_reads_a_window(reference, tmp_path):
    hardyz.window(990, "1002.25").save(tmp_path / "w")
    window = hardyz.Window.open(tmp_path / "w")
    assert (window.start, window.stop, repr(window)) == (990, Decimal("1002.25"), "<hardyz.Window from 990 to 1002.25>")
    expected = {row[0]: float(row[1]) for row in reference("z")}
    value, error = hardyz.z(1000, window=window, with_error=True)
    assert abs(value - expected["1e3"]) <= error < 1e-11
    heights = ["999.999", "1000.001"]
    np.testing.assert_allclose(hardyz.z(heights, window=window), [expected[t] for t in heights], atol=error)
    assert hardyz.z_grid(1000, 1, 3, window=window)[0] == value
    assert abs(hardyz.zeta(1000, window=window)) == pytest.approx(value)
    assert hardyz.count(1000, window=window) == 649
    assert list(hardyz.count([1002.25, 1000, 999], window=window)) == [650, 649, 648]
    zeros = {zero.index: zero for zero in window.zeros()}
    for index, t in (row for row in reference("zero") if row[0] in ("648", "649", "650")):
        assert abs(zeros[int(index)].t - Decimal(t)) <= zeros[int(index)].error
    assert hardyz.zeros(649, window=window) == [zeros[649]]
    assert hardyz.as_list(window.zeros(as_array=True)) == list(zeros.values())
    indices = window.gram_indices
    assert all(990 <= point.t <= 1002.25 for point in hardyz.gram(indices.start, len(indices), window=window))
    window.plot(tmp_path / "z.svg")
    assert "<svg" in (tmp_path / "z.svg").read_text(encoding="utf-8")
    for outside in [
        lambda: hardyz.z(989.999, window=window),
        lambda: hardyz.z([1000, 1003], window=window),
        lambda: hardyz.count(1003, window=window),
        lambda: hardyz.zeros(650, 2, window=window),
        lambda: hardyz.gram(indices.start - 1, window=window),
        lambda: hardyz.gram(indices.stop, window=window),
    ]:
        with pytest.raises(ValueError, match="outside the window"):
            outside()


def test_the_stored_sample_opens_pickles_and_has_its_documented_layout(reference):
    window = pickle.loads(pickle.dumps(hardyz.Window.open(SAMPLE)))
    assert window.to_bytes() == SAMPLE.read_bytes()
    zero = hardyz.zeros(10**12 + 1, window=window)[0]
    assert abs(zero.t - Decimal(dict(reference("zero"))[str(zero.index)])) <= zero.error

    line, _, numbers = SAMPLE.read_bytes().partition(b"\n")
    header = json.loads(line)
    assert zlib.crc32(numbers) == header["crc"]
    (grid,) = header["grids"]
    samples, bins = np.split(np.frombuffer(numbers, "<f8"), [grid["count"]])
    first, step = Fraction(header["first"]), Fraction(header["step"])
    assert samples[7] == pytest.approx(hardyz.z(first + 7 * step), abs=float(header["error"]))
    # At t₀ every bin's wave is 1, and a bump has area 1, so the bins add up to the main sum there.
    centre = first + grid["centre"] * step
    main_sum = hardyz.rs_sum(centre, 1, int(grid["head"]) + 1)
    assert len(bins) == 2 * grid["term_bins"]
    assert bins[::2].sum() == pytest.approx(main_sum, abs=1e-11)


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, lambda count: ProcessPoolExecutor(count, get_context("spawn"))])
def test_any_executor_gives_the_same_bytes(pool):
    ends = 10**16 + Fraction(1, 3), "1e16+5"
    with pool(2) as executor:
        window = hardyz.window(*ends, executor=executor, parts=5)
        assert window.to_bytes() == hardyz.window(*ends).to_bytes()
        zeros = window.zeros()
        assert hardyz.zeros(zeros[0].index, len(zeros), window=window, executor=executor) == zeros


def test_a_cancelled_window_resumes(tmp_path):
    def stop(fraction, seconds_left):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        hardyz.window("1e19", "1e19+1", checkpoint=tmp_path / "saved", progress=stop, threads=1)
    assert (tmp_path / "saved").exists()
    resumed = hardyz.window("1e19", "1e19+1", checkpoint=tmp_path / "saved")
    assert resumed.to_bytes() == hardyz.window("1e19", "1e19+1").to_bytes()


def test_refusals(tmp_path):
    window = hardyz.Window.open(SAMPLE)
    with ThreadPoolExecutor(1) as executor:
        for error, reason, call in [
            (ValueError, "width is 10000", lambda: hardyz.window(0, 10_001)),
            (ValueError, "width is 10000", lambda: hardyz.window(0, 10_001, executor=executor)),
            (ValueError, "needs an executor", lambda: hardyz.window(0, 1, parts=2)),
            (ValueError, "no executor", lambda: hardyz.window(0, 1, executor=executor, checkpoint=tmp_path / "a")),
            (ValueError, "truncated", lambda: hardyz.Window.from_bytes(window.to_bytes()[:-1])),
            (ValueError, "cannot read the window", lambda: hardyz.Window.open(tmp_path / "nothing")),
            (ValueError, "must be computed", lambda: hardyz.z(window.start, window=window, check=True)),
            (ValueError, "must be computed", lambda: hardyz.z(window.start, window=window, executor=executor)),
            (OSError, "cannot write", lambda: window.save(tmp_path / "nowhere" / "w")),
            (TypeError, "Window.open", lambda: hardyz.z(1, window=SAMPLE)),
            (TypeError, "Window.open", lambda: hardyz.Window(SAMPLE)),
            (TypeError, "height", lambda: hardyz.window([0], 1)),
        ]:
            with pytest.raises(error, match=reason):
                call()
