"""Expected impact I_N(φ)/Y = E[(φ + the others' flow)^•δ] under each model of the crowd.

These modules import `scipy` alone, which loads `scipy.special` on first use. An estimate needs
none of it, and starts sooner.
"""

from coimpact_py.theory.gaussian import (
    gaussian_couplings,
    gaussian_crossover,
    gaussian_impact,
    gaussian_slope,
    rescaled_gaussian_impact,
)
from coimpact_py.theory.imbalance import imbalance_probability
from coimpact_py.theory.levy import levy_crossover, levy_impact, levy_slope
from coimpact_py.theory.observed_sizes import Crowd, SizeHistogram, observed_sizes_impact
from coimpact_py.theory.sign_model import sign_model_impact
from coimpact_py.theory.simulation import SimulatedImpact, simulate_sign_model

__all__ = [
    "Crowd",
    "SimulatedImpact",
    "SizeHistogram",
    "gaussian_couplings",
    "gaussian_crossover",
    "gaussian_impact",
    "gaussian_slope",
    "imbalance_probability",
    "levy_crossover",
    "levy_impact",
    "levy_slope",
    "observed_sizes_impact",
    "rescaled_gaussian_impact",
    "sign_model_impact",
    "simulate_sign_model",
]
