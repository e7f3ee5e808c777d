"""Short ways to write limit states in tests."""

import numpy as np

from bridgecal.context import Context
from bridgecal.distributions import from_moments
from bridgecal.documents import build
from bridgecal.limit_states import Expression, LimitStates, Variable
from bridgecal.protocols import Solver


def states(nonlinear=(), correlations=None, **variables):
    """Each variable is (family, mean, std, coefficient), or (distribution, coefficient)."""
    made = {
        name: (from_moments(*parts[:-1]) if len(parts) > 2 else parts[0], np.atleast_1d(parts[-1]))
        for name, parts in variables.items()
    }
    count = max(max(len(d.mean), len(c)) for d, c in made.values())
    rows = np.arange(count)
    terms = [
        Variable(n, d.take(rows % len(d.mean)), c[rows % len(c)]) for n, (d, c) in made.items()
    ]
    return LimitStates(Expression(terms, tuple(nonlinear)), correlations or {})


def solve(limit_states, solver="form", context=None, **options):
    return build(Solver, {"use": solver, **options}).solve(limit_states, context or Context())


def log_moments(mean, std):
    variance = np.log1p((std / mean) ** 2)
    return np.log(mean) - variance / 2, np.sqrt(variance)


def lognormal_pair(beta, strength_cov=0.1, load_cov=0.25):
    """Lognormal strength against lognormal load, with exactly these indices."""
    (strength, spread), (load, scatter) = log_moments(1, strength_cov), log_moments(1, load_cov)
    mean = np.exp(np.asarray(beta) * np.hypot(spread, scatter) + load - strength)
    return states(R=("lognormal", mean, strength_cov * mean, 1), Q=("lognormal", 1, load_cov, -1))
