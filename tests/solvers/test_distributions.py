import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, optimize, special, stats

from bridgecal import InputError
from bridgecal.distributions import (
    Gamma,
    Gev,
    Gumbel,
    Lognormal,
    Mixed,
    Normal,
    Scipy,
    Statistics,
    Weibull,
    expand,
    from_moments,
)

Z = np.linspace(-13, 13, 53)[:, None]
WEIBULL = stats.weibull_min(3.5, scale=2)
PAIRS = {
    "normal": stats.norm(3, 0.5),
    "lognormal": stats.lognorm(0.4, scale=2),
    "gamma": stats.gamma(30, scale=0.1),
    "gumbel": stats.gumbel_r(5, 0.7),
    "weibull": WEIBULL,
    "logistic": stats.logistic(4, 0.3),
}


def quantile(frozen, z):
    return np.where(z > 0, frozen.isf(special.ndtr(-z)), frozen.ppf(special.ndtr(z)))


@pytest.mark.parametrize("name", PAIRS)
def test_quantiles_match_scipy_in_both_tails(name):
    frozen = PAIRS[name]
    ours = from_moments(name, frozen.mean(), frozen.std())
    assert_allclose(ours.from_normal(Z), quantile(frozen, Z), rtol=1e-11, atol=1e-13)
    assert_allclose(ours.to_normal(quantile(frozen, Z)), Z, atol=1e-9)


@pytest.mark.parametrize("cov", [0.004, 0.03, 0.056, 0.17, 0.449, 0.6, 1.0, 2.5])
def test_gamma_is_exact_inside_and_outside_its_interpolant(cov):
    expected = quantile(stats.gamma(cov**-2, scale=cov**2), Z)
    assert_allclose(Gamma(1, cov).from_normal(Z), expected, rtol=1e-11)


def test_a_gamma_of_huge_shape_meets_its_cornish_fisher_series():
    cov = 1e-4
    expected = Z + cov * (Z**2 - 1) / 3 + cov**2 * (Z**3 - 7 * Z) / 36
    assert_allclose((Gamma(1, cov).from_normal(Z) - 1) / cov, expected, atol=1e-8)


def test_gamma_stays_finite_where_probabilities_underflow():
    x = Gamma(1, 1).from_normal(np.array([60.0]))  # the exponential: x = −ln(1 − F)
    assert x == pytest.approx(-special.log_ndtr(-60), rel=1e-6)


def test_gumbel_stays_exact_where_probabilities_underflow():
    gumbel = Gumbel(np.euler_gamma, np.pi / np.sqrt(6))
    x = gumbel.from_normal(np.array([60.0]))
    assert x == pytest.approx(-special.log_ndtr(-60))
    assert gumbel.to_normal(x) == pytest.approx(60)


@pytest.mark.parametrize("shape", [-0.3, -0.005, 0.0, 0.2])
def test_a_positive_gev_shape_is_scipys_negative(shape):
    ours, frozen = Gev(10, 2, shape), stats.genextreme(-shape, 10, 2)
    assert_allclose(ours.from_normal(Z), quantile(frozen, Z), rtol=1e-10)
    assert_allclose([*ours.mean, *ours.std], [frozen.mean(), frozen.std()], rtol=1e-8)
    assert ours.to_normal(frozen.ppf([0.99])) == pytest.approx(special.ndtri(0.99))


def test_gev_moments_are_infinite_for_a_very_heavy_tail():
    gev = Gev(0, 1, [0.6, 1.2])
    assert np.isinf(gev.std).all()
    assert np.isinf(gev.mean).tolist() == [False, True]


def test_values_beyond_a_bound_map_to_infinity():
    assert Gev(0, 1, [-0.5, 0.5]).to_normal(np.array([3.0, -3.0])).tolist() == [np.inf, -np.inf]
    for family in (Lognormal, Gamma, Weibull):
        assert family(1, 0.2).to_normal(np.array([-1.0])) == -np.inf


@pytest.mark.parametrize("cov", [1e-3, 0.1, 1.0, 4.0])
def test_weibull_has_the_cov_that_was_asked_for(cov):
    shape = optimize.brentq(
        lambda k: stats.weibull_min(k).std() / stats.weibull_min(k).mean() - cov, 0.1, 2000
    )
    assert Weibull(1, cov).power == pytest.approx(1 / shape, rel=1e-7)


@pytest.mark.parametrize(
    "distribution",
    [
        Lognormal(2, 0.6),
        Gamma(2, 0.6),
        Gamma(2, 3),
        Gumbel(2, 0.6),
        Weibull(2, 0.6),
        Gev(1, 1, 0.2),
    ],
)
def test_derivatives_agree_with_differences(distribution):
    for z in np.array([[-3.0], [0.3], [7.0]]):
        below, x, above = (distribution.from_normal(z + step) for step in (-1e-3, 0, 1e-3))
        local = expand(distribution, z)
        assert local.slope == pytest.approx((above - below) / 2e-3, rel=1e-4)
        assert local.bend == pytest.approx((above - 2 * x + below) / 1e-6, rel=1e-4)


@pytest.mark.parametrize(("name", "shape"), [("gev", (0.1,)), ("t", (6.0,)), ("uniform", ())])
def test_statistics_give_any_family_its_bias_and_cov(name, shape):
    unit = Statistics(distribution=name, bias=1.2, cov=0.15, shape=shape).unit_variable(3)
    z = np.linspace(-11, 11, 2001)
    x, density = unit.from_normal(z[:, None])[:, 2], stats.norm.pdf(z)
    assert integrate.trapezoid(x * density, z) == pytest.approx(1.2)
    assert integrate.trapezoid((x - 1.2) ** 2 * density, z) == pytest.approx(0.18**2)


@pytest.mark.parametrize("name", PAIRS)
def test_a_zero_standard_deviation_makes_a_constant(name):
    both = from_moments(name, [-2, 5], [0, 1])
    assert both.from_normal(np.array([3.0, 3.0]))[0] == -2
    assert both.to_normal(np.array([-2.0, 5.0]))[0] == 0


def test_a_mixed_batch_keeps_each_case_its_own_family():
    mixed = Mixed.of([(np.array([2, 0]), Normal([1, 2], 1)), (np.array([1]), Scipy("expon"))])
    taken = mixed.take(np.array([1, 0, 2, 1]))
    assert_allclose(taken.from_normal(np.zeros((2, 4)))[1], [np.log(2), 2, 1, np.log(2)])


def test_a_mixed_batch_must_cover_every_case():
    with pytest.raises(ValueError, match="exactly once"):
        Mixed.of([(np.array([0, 2]), Normal([1, 2], 1))])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("lognormel", 1, 0.1), "did you mean 'lognormal'"),
        (("lognormal", -1, 0.1), "mean above 0"),
        (("normal", 1, -0.1), "0 or more"),
        (("normal", np.nan, 0.1), "finite mean"),
        (("gev", 1, 0.1), "needs one shape"),
        (("gamma", 1, 0.1, [2]), "takes no shape"),
        (("t", 1, 0.1), "shape parameters df"),
        (("t", 1, 0.1, [-1]), "not valid"),
        (("cauchy", 1, 0.1), "no finite standard deviation"),
    ],
)
def test_impossible_parameters_are_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        from_moments(*arguments)


def test_checking_common_statistics_imports_no_scipy():
    script = (
        "import sys; from bridgecal.distributions import Statistics\n"
        "for name in 'normal lognormal gamma gumbel weibull'.split():\n"
        "    Statistics(distribution=name, bias=1.1, cov=0.1)\n"
        "print('scipy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
