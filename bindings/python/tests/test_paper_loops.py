"""The paper's own loops, and the sweep of Ω."""

import math
import pickle

import hardyz
import mpmath
import pytest


@pytest.mark.parametrize("backend", hardyz.cpu().backends)
def test_the_papers_loops_are_its_formulas(backend):
    t = 12345.5
    with mpmath.workdps(30):
        theta = t / 2 * mpmath.log(t / (2 * mpmath.pi)) - t / 2 - mpmath.pi / 8
        rs = [float(2 * mpmath.cos(theta - t * mpmath.log(n)) / mpmath.sqrt(n)) for n in range(3, 12)]
        alpha = []
        for odd in range(181, 199, 2):
            # Equation (6), of which (72) is a rearrangement.
            excess = odd**2 - 8 * t / mpmath.pi
            pc = (odd + mpmath.sqrt(excess)) ** 2 * mpmath.pi / (8 * t)
            phase = t / 2 * (mpmath.log(pc) + 1 / pc + 1) + mpmath.pi / 8
            alpha.append(float(mpmath.sqrt(8) * mpmath.cos(phase) / mpmath.root(excess, 4)))
    options = {"backend": backend, "paper": True}
    assert hardyz.rs_terms(t, 3, 9, **options) == pytest.approx(rs, abs=1e-10)
    assert hardyz.alpha_terms(t, 181, 9, **options) == pytest.approx(alpha, abs=1e-10)
    assert hardyz.rs_sum(t, 3, 12, **options) == pytest.approx(math.fsum(rs), abs=1e-10)
    assert hardyz.alpha_sum(t, 181, 199, **options) == pytest.approx(math.fsum(alpha), abs=1e-10)


def test_they_refuse_a_height_where_no_digit_is_left():
    with pytest.raises(ValueError, match="1e14"):
        hardyz.rs_sum(1e15, 1, 10, paper=True)
    with pytest.raises(ValueError, match="1e14"):
        hardyz.alpha_terms(1e15, 1, 0, paper=True)


def test_omega_sweeps_and_draws(tmp_path):
    rows = hardyz.omega(height=1e7, seconds=0, sweep=True, plot=tmp_path / "omega.svg")
    assert [(row.backend, row.height) for row in rows[:2]] == [("scalar", 1e6), ("scalar", 1e7)]
    assert "per-term, measured" in (tmp_path / "omega.svg").read_text(encoding="utf-8")
    assert len(rows[0]) == 11
    assert 7 < pickle.loads(pickle.dumps(rows[0])).digits < 10
    with pytest.raises(ValueError, match="svg"):
        hardyz.omega(plot="omega.txt")
