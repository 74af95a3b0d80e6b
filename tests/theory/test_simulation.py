import tracemalloc

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from coimpact_py import sign_model_impact, simulate_sign_model
from coimpact_py.theory import Crowd, SizeHistogram, observed_sizes_impact

SIZES = np.array([0, 1e-4, 1e-2, 0.3])


def histogram(sizes):
    bins = pd.Series(sizes).groupby(np.floor(10 * np.log10(sizes)))
    return SizeHistogram(bins.mean().to_numpy(), bins.size().to_numpy(float))


@pytest.mark.parametrize(
    ("n", "correlation", "delta"), [(2, 1, 0.5), (5, 0.1, 0.7), (60, 0.03, 0.3)]
)
def test_simulation_agrees_with_the_exact_curve(n, correlation, delta):
    simulated = simulate_sign_model(SIZES, n, 0.008, correlation, delta)
    exact = sign_model_impact(SIZES, n, 0.008, correlation, delta)
    assert (np.abs(simulated.impact - exact) < 4 * simulated.standard_error).all()


def test_the_standard_error_is_the_scatter_between_seeds():
    runs = [simulate_sign_model(1e-3, 5, 0.008, 0.1, n_draws=500, seed=s) for s in range(300)]
    # A standard deviation of 300 values is itself good to 4%.
    assert np.std([run.impact for run in runs]) == pytest.approx(runs[0].standard_error, rel=0.15)
    assert simulate_sign_model(1e-3, 5, 0.008, 0.1, n_draws=500).impact == runs[0].impact


def test_memory_does_not_grow_with_the_draws():
    tracemalloc.start()
    simulate_sign_model(1e-3, 200, 0.008, 0.1, n_draws=100_000)  # 160 MB of sizes, all told
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 40e6


def test_observed_half_normal_sizes_give_the_half_normal_curve():
    sizes = histogram(np.abs(np.random.default_rng(0).normal(0, 0.008, 1_000_000)))
    n = np.array([1, 2, 10, 1000])
    observed = observed_sizes_impact(SIZES, [Crowd(k, 0.05, sizes) for k in n], 0.5)
    # Smoothing the bins widens the sizes' variance by 1/64.
    assert_allclose(observed, sign_model_impact(SIZES, n[:, None], 0.008, 0.05), rtol=5e-3)


@pytest.mark.parametrize(("n", "correlation"), [(3, 0.2), (40, 1.0)])
def test_fat_tailed_sizes_agree_with_simulating_them(n, correlation):
    sizes = np.minimum(np.random.default_rng(1).lognormal(-8, 2, 200_000), 0.3)
    simulated = simulate_sign_model(SIZES, n, 0, correlation, sizes=sizes, n_draws=200_000)
    (exact,) = observed_sizes_impact(SIZES, [Crowd(n, correlation, histogram(sizes))], 0.5)
    assert (np.abs(exact - simulated.impact) < 4 * simulated.standard_error + 5e-3 * exact).all()
