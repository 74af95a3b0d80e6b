from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate, special, stats

from coimpact_py import gaussian_impact, levy_impact, sign_model_impact, theory

EXPECTED = pd.read_csv(Path(__file__).parent / "model_values.csv")
SIGMA = 0.008
SIZES = np.concatenate([[0], np.geomspace(1e-9, 1, 37)])
crowds = st.integers(1, 1000)
correlations = st.floats(0, 1)
deltas = st.floats(0.02, 1)


def test_all_values_match_independent_quadrature():
    def value(row):
        if row.model == "levy":
            return levy_impact(row.phi, row.n, row.scale, row.stability, row.delta)
        curve = gaussian_impact if row.model == "gaussian" else sign_model_impact
        return curve(row.phi, row.n, row.phi_std, row.correlation, row.delta)

    assert len(EXPECTED) == 67
    assert_allclose([value(row) for row in EXPECTED.itertuples()], EXPECTED.impact, rtol=1e-7)


@given(crowds, correlations, deltas)
def test_curves_are_finite_odd_and_rising(n, correlation, delta):
    for curve in (
        lambda phi: gaussian_impact(phi, n, SIGMA, correlation, delta),
        lambda phi: sign_model_impact(phi, n, SIGMA, correlation, delta),
        lambda phi: levy_impact(phi, n, 3e-4, 1.05 + 0.95 * correlation, delta),
    ):
        impact = curve(SIZES)
        assert np.isfinite(impact).all()
        assert (np.diff(impact) > 0).all()
        assert_allclose(curve(-SIZES[1:]), -impact[1:], rtol=1e-10)


@given(crowds, deltas)
def test_uncorrelated_signs_and_stability_two_are_the_gaussian(n, delta):
    gaussian = gaussian_impact(SIZES, n, SIGMA, 0, delta)
    assert_allclose(sign_model_impact(SIZES, n, SIGMA, 0, delta), gaussian, rtol=1e-8)
    assert_allclose(levy_impact(SIZES, n, SIGMA**2 / 2, 2, delta), gaussian, rtol=1e-8)


@given(st.integers(2, 1000))
def test_the_intercept_is_linear_in_small_correlations(n):
    slope = theory.gaussian_slope(n, SIGMA) * (n - 1) * SIGMA * np.sqrt(2 / np.pi)
    # To first order the crowd is a shift in the mean; skewness adds a part in N.
    small, double = sign_model_impact(0, n, SIGMA, [1e-8, 2e-8])
    assert double / small == pytest.approx(2, rel=1e-4)
    assert small / 1e-8 == pytest.approx(slope, rel=0.25 / (n - 1))


@given(st.integers(2, 20), correlations)
def test_large_orders_follow_the_square_root(n, correlation):
    # The crowd's flow is at most 0.2% of the order's.
    assert sign_model_impact(1, n, 1e-4, correlation) == pytest.approx(1, rel=1e-3)
    assert gaussian_impact(0.81, n, 1e-4) == pytest.approx(0.9, rel=1e-6)


@pytest.mark.parametrize("phi", [0, 1e-7, 3e-3, 1])
@pytest.mark.parametrize("delta", [0.05, 0.5, 0.99])
def test_one_other_order_matches_integration_over_its_size(phi, delta):
    def mean_over_sizes(way):
        def integrand(z):
            flow = phi + way * SIGMA * z
            return np.sign(flow) * abs(flow) ** delta * 2 * stats.norm.pdf(z)

        cusp = [min(phi / SIGMA, 11)]
        return integrate.quad(integrand, 0, 12, points=cusp, epsabs=1e-12, limit=500)[0]

    expected = 0.65 * mean_over_sizes(1) + 0.35 * mean_over_sizes(-1)
    assert sign_model_impact(phi, 2, SIGMA, 0.3, delta) == pytest.approx(expected, rel=1e-7)


def test_a_thousand_unanimous_orders_match_the_expansion_about_their_mean():
    mean, variance = 999 * SIGMA * np.sqrt(2 / np.pi), 999 * SIGMA**2 * (1 - 2 / np.pi)
    expected = np.sqrt(mean) * (1 - variance / mean**2 / 8)  # The next term is 2e-8.
    assert sign_model_impact(0, 1000, SIGMA, 1) == pytest.approx(expected, rel=1e-7)


def test_a_lone_order_and_a_linear_law():
    assert sign_model_impact(0.04, 1, SIGMA, 0.5) == pytest.approx(0.2)
    assert gaussian_impact(0.01, 11, SIGMA, 0.1, 1) == pytest.approx(0.02)
    assert sign_model_impact(0, 11, SIGMA, 0.1, 1) == pytest.approx(SIGMA * np.sqrt(2 / np.pi))


def test_arguments_broadcast():
    n = np.array([[2], [5]])
    table = sign_model_impact([0.001, 0.01, 0.1], n, SIGMA, [0.1, 0.2, 0.3])
    assert table.shape == (2, 3)
    assert table[1, 2] == pytest.approx(sign_model_impact(0.1, 5, SIGMA, 0.3))
    assert sign_model_impact([], 2, SIGMA, 0.1).shape == (0,)


@pytest.mark.parametrize("delta", [0.3, 0.5, 1])
def test_slopes_are_the_curves_own(delta):
    tiny = 1e-9
    assert theory.gaussian_slope(7, SIGMA, 0.2, delta) == pytest.approx(
        gaussian_impact(tiny, 7, SIGMA, 0.2, delta) / tiny
    )
    assert theory.levy_slope(7, 3e-4, 1.5, delta) == pytest.approx(
        levy_impact(tiny, 7, 3e-4, 1.5, delta) / tiny
    )


def test_the_corrected_crossover_and_levy_slope():
    assert theory.gaussian_crossover(10, SIGMA) == pytest.approx(3 * SIGMA / 0.86004**2, rel=1e-5)
    slope = special.gamma(1 / 3) / (np.sqrt(2 * np.pi) * 1.5 * (9 * 3e-4) ** (1 / 3))
    assert theory.levy_slope(10, 3e-4, 1.5) == pytest.approx(slope)
    assert theory.levy_crossover(10, 3e-4, 1.5) == pytest.approx(slope**-2)


def test_every_n_collapses_onto_the_rescaled_curve():
    spread = SIGMA * np.sqrt(29)
    rescaled = theory.rescaled_gaussian_impact(SIZES / spread)
    assert_allclose(gaussian_impact(SIZES, 30, SIGMA), np.sqrt(spread) * rescaled)


def test_the_couplings_invert_the_covariance():
    a, b = theory.gaussian_couplings(5, SIGMA, 0.2)
    covariance = np.linalg.inv(np.where(np.eye(5), a, -b / 5))
    assert_allclose(covariance, SIGMA**2 * np.where(np.eye(5), 1, 0.2))


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("phi", lambda: gaussian_impact(1.5, 2, SIGMA)),
        ("phi", lambda: sign_model_impact([0.1, np.nan], 2, SIGMA, 0)),
        ("n", lambda: gaussian_impact(0.1, 0, SIGMA)),
        ("n", lambda: sign_model_impact(0.1, 2.5, SIGMA, 0)),
        ("phi_std", lambda: gaussian_impact(0.1, 2, -1)),
        ("phi_correlation", lambda: gaussian_impact(0.1, 2, SIGMA, 1.1)),
        ("sign_correlation", lambda: sign_model_impact(0.1, 2, SIGMA, -0.1)),
        ("delta", lambda: sign_model_impact(0.1, 2, SIGMA, 0, 0)),
        ("stability", lambda: levy_impact(0.1, 2, 1e-3, 0.4)),
        ("scale", lambda: levy_impact(0.1, 2, "wide", 1.5)),
    ],
)
def test_an_argument_out_of_range_is_named(name, call):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()


def test_the_imbalance_probability_counts_outcomes():
    assert theory.imbalance_probability(10, -8, 0) == pytest.approx(22 / 1024)
    assert theory.imbalance_probability(4, 0, 0.3) == 1
    assert theory.imbalance_probability(3, 3, 0.25) == pytest.approx(0.75**3 + 0.25**3)
