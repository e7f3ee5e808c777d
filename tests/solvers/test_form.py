import attrs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import optimize, special, stats

from bridgecal import InputError
from bridgecal.distributions import Gev, Lognormal, Normal
from bridgecal.limit_states import Nonlinear
from solvers.margins import log_moments, lognormal_pair, solve, states

FAMILIES = st.sampled_from(["normal", "lognormal", "gamma", "gumbel", "weibull"])
COVS = st.floats(0.05, 0.4)


def girder(strength, family="gamma", cov=0.17, scale=1.0):
    return states(
        R=("lognormal", strength * scale, 0.12 * strength * scale, 1),
        D=("normal", 0.6 * scale, 0.05 * scale, -1),
        L=(family, 1, cov, -0.4 * scale),
    )


def test_beta_is_signed_and_exact_far_into_both_tails():
    beta = np.array([-14, -2, 0, 1e-9, 3.5, 12, 40])
    solution = solve(lognormal_pair(beta))
    assert_allclose(solution.beta, beta, atol=1e-11)
    assert_allclose(solution.pf, special.ndtr(-beta), rtol=1e-9)


@pytest.mark.parametrize(
    ("family", "frozen"),
    [("gamma", stats.gamma(9)), ("gumbel", stats.gumbel_r(5)), ("laplace", stats.laplace(5))],
)
def test_one_load_against_a_constant_gives_its_tail_probability(family, frozen):
    beta = np.array([-3, 2, 8, 13.0])
    strength = frozen.isf(special.ndtr(-beta))
    found = solve(states(R=("normal", strength, 0, 1), Q=(family, frozen.mean(), frozen.std(), -1)))
    assert_allclose(found.beta, beta, atol=1e-9)


def test_negative_and_zero_loads_keep_their_sign_and_scatter():
    nominal = np.array([1.0, 0.0, -1.0])
    solution = solve(states(R=("normal", 3, 0.4, 1), Q=("normal", 1, 0.3, -nominal)))
    spread = np.hypot(0.4, 0.3 * nominal)
    assert_allclose(solution.beta, (3 - nominal) / spread)
    assert_allclose(solution.alpha["Q"], -0.3 * nominal / spread)
    assert_allclose(solution.design_point["R"], nominal * solution.design_point["Q"], atol=1e-12)


@given(st.floats(0.7, 4), FAMILIES, COVS, st.integers(-12, 12))
def test_beta_does_not_change_with_units(strength, family, cov, power):
    scaled = solve(girder(strength, family, cov, 10.0**power)).beta
    assert scaled == pytest.approx(solve(girder(strength, family, cov)).beta, abs=1e-10)


@given(FAMILIES, COVS)
def test_beta_rises_with_strength(family, cov):
    assert (np.diff(solve(girder(np.linspace(0.5, 8, 200), family, cov)).beta) > 0).all()


@given(st.floats(0.7, 4), FAMILIES, COVS)
def test_the_slope_agrees_with_differences(strength, family, cov):
    shift = np.array([0, -1e-5, 1e-5])
    solution = solve(
        states(R=("lognormal", strength, 0.2, 1), L=(family, 1, cov, -1), c=("normal", 1, 0, shift))
    )
    assert solution.slope[0] == pytest.approx(np.diff(solution.beta[1:])[0] / 2e-5, rel=1e-5)


def test_a_large_batch_gives_each_case_its_own_result():
    beta = np.random.default_rng(1).uniform(-3, 9, 20_000)
    assert_allclose(solve(lognormal_pair(beta)).beta, beta, atol=1e-11)


@pytest.mark.parametrize(
    ("first", "second", "strength"),
    [((1, 0.6), (1, 0.6), 12), ((5, 1.0), (0.3, 0.4), 16), ((3, 0.5), (0.1, 0.15), 8)],
)
@pytest.mark.parametrize("nonlinear", [(), [Nonlinear(np.zeros_like, ("A",), 1.0)]])
def test_the_nearest_of_two_design_points_is_found(first, second, strength, nonlinear):
    (mean_a, spread_a), (mean_b, spread_b) = log_moments(*first), log_moments(*second)
    a = strength * special.expit(np.linspace(-8, 8, 400_001))
    distances = np.hypot(
        (np.log(a) - mean_a) / spread_a, (np.log(strength - a) - mean_b) / spread_b
    )
    margin = states(
        nonlinear,
        R=("normal", strength, 0, 1),
        A=("lognormal", *first, -1),
        B=("lognormal", *second, -1),
    )
    assert solve(margin).beta == pytest.approx(distances.min(), abs=1e-7)


def test_a_margin_with_no_design_point_has_a_status_and_no_number():
    solution = solve(
        states(
            R=("lognormal", 2, [0.2, 0.2, 0, 0], [1, -1, 1, 1]), Q=("gamma", 1, 0.2, [0, -1, 0, -1])
        )
    )
    assert solution.status.tolist() == ["cannot fail", "always fails", "cannot fail", "ok"]
    assert np.isnan(solution.beta[:3]).all()
    assert solution.extras["beta_at_least"][0] == np.inf


def test_a_nonlinear_margin_that_never_reaches_zero_does_not_converge():
    margin = states([Nonlinear(lambda x: 1 + x**2, ("X",), 1.0)], X=("normal", 1, 1, 0))
    assert solve(margin).status.tolist() == ["did not converge"]


def test_a_product_of_lognormals_has_its_closed_form():
    moments = {"A": (2, 0.2), "B": (3, 0.5), "Q": (2, 0.6)}
    (a, sa), (b, sb), (q, sq) = (log_moments(*pair) for pair in moments.values())
    variables = {name: ("lognormal", *pair, -(name == "Q")) for name, pair in moments.items()}
    solution = solve(states([Nonlinear(np.multiply, ("A", "B"), 1.0)], **variables))
    assert solution.beta == pytest.approx((a + b - q) / np.sqrt(sa**2 + sb**2 + sq**2), abs=1e-10)


def test_a_strongly_curved_margin_matches_a_general_optimiser():
    def margin(x, y):  # the plain iteration of Rackwitz and Fiessler oscillates on it
        return x**4 + 2 * y**4 - 20

    on_surface = {"type": "eq", "fun": lambda u: margin(*(10 + 5 * u))}
    peer = optimize.minimize(np.linalg.norm, [-1.6, -1.7], constraints=on_surface, tol=1e-13)
    variables = dict.fromkeys("XY", ("normal", 10, 5, 0))
    solution = solve(states([Nonlinear(margin, ("X", "Y"), 1.0)], **variables))
    assert solution.beta == pytest.approx(peer.fun, abs=1e-7)


@pytest.mark.parametrize("product", [False, True])
def test_a_load_with_no_finite_mean_still_has_an_index(product):
    terms = [Nonlinear(np.multiply, ("Q", "c"), -1.0)] if product else []
    margin = states(
        terms, R=("normal", 500, 0, 1), Q=(Gev(1, 0.1, 1.1), product - 1), c=("normal", 1, 0, 0)
    )
    assert solve(margin).pf == pytest.approx(stats.genextreme(-1.1, 1, 0.1).sf(500))


@pytest.mark.parametrize("rho", [-0.6, 0.3, 0.8])
def test_correlated_lognormals_have_their_closed_form(rho):
    (r, sr), (q, sq) = log_moments(4, 0.8), log_moments(1, 0.5)
    covariance = np.log1p(rho * 0.2 * 0.5)
    margin = states((), {("R", "Q"): rho}, R=("lognormal", 4, 0.8, 1), Q=("lognormal", 1, 0.5, -1))
    expected = (r - q) / np.sqrt(sr**2 + sq**2 - 2 * covariance)
    assert solve(margin).beta == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize(
    ("correlations", "words"),
    [
        ({("R", "A"): 0.7, ("R", "B"): 0.7, ("A", "B"): -0.3}, "not positive definite"),
        ({("A", "B"): -0.7}, "allow a correlation of -0.500 to 1.000"),
        ({("A", "B"): 0.1, ("B", "A"): 0.2}, "one correlation"),
        ({("A", "C"): 0.1}, "unknown variable 'C'"),
    ],
)
def test_impossible_correlations_are_refused(correlations, words):
    load = ("lognormal", 1, 1, -1)
    with pytest.raises(InputError, match=words):
        solve(states((), correlations, R=("normal", 9, 1, 1), A=load, B=load))


@attrs.frozen
class Outsider:
    """No more than the protocol asks for."""

    inner: Lognormal
    mean = property(lambda self: self.inner.mean)
    std = property(lambda self: self.inner.std)

    def from_normal(self, z):
        return self.inner.from_normal(z)

    def to_normal(self, x):
        return self.inner.to_normal(x)

    def take(self, rows):
        return Outsider(self.inner.take(rows))


@pytest.mark.parametrize("solver", ["form", "sorm", "importance-sampling"])
def test_a_distribution_needs_only_the_protocol(solver):
    load = Lognormal(1, 0.3)
    own, outside = (states(R=(Normal(3, 0.3), 1), Q=(q, -1)) for q in (load, Outsider(load)))
    assert solve(outside, solver).beta == pytest.approx(solve(own, solver).beta, abs=1e-6)
