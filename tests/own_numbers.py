"""A small study on a table of cases, and a reliability solver that shares no code with ours."""

import numpy as np
from scipy import optimize, stats

CASES = """\
case,material,DC,DW,LL,weight
a,steel,100,20,150,1
b,rc,300,30,120,2
c,steel,500,-20,100,1
d,rc,50,0,200,1
e,steel,700,100,60,0.5
f,rc,220,60,220,1
"""
ROWS = [line.split(",") for line in CASES.split()[1:]]
MATERIAL = np.array([row[1] for row in ROWS])
DC, DW, LL, WEIGHT = np.array([row[2:] for row in ROWS], dtype=float).T

STUDY = """\
code: {use: custom, factors: {DC: 1.25, DW: 1.5, LL: 1.75}, phi: {steel: 1.0, rc: 0.9}}
cases: {use: table, file: cases.csv}
loads:
  DC: {distribution: normal, bias: 1.03, cov: 0.08}
  DW: {distribution: normal, bias: 1.00, cov: 0.25}
  LL: {distribution: gumbel, bias: 1.20, cov: 0.18}
resistance:
  steel: {distribution: lognormal, bias: 1.12, cov: 0.10}
  rc: {distribution: lognormal, bias: 1.14, cov: 0.13}
solver: form
analyses:
  today: {use: reliability}
"""

ALL_NORMAL = {
    "loads.LL.distribution": "normal",
    "resistance.steel.distribution": "normal",
    "resistance.rc.distribution": "normal",
}
BIAS, COV = np.where(MATERIAL == "steel", 1.12, 1.14), np.where(MATERIAL == "steel", 0.10, 0.13)


def write_study(folder, more="", cases=CASES, study=STUDY):
    (folder / "cases.csv").write_text(cases, encoding="utf-8")
    (folder / "study.yaml").write_text(study + more, encoding="utf-8")
    return folder / "study.yaml"


def resistance(dc=1.25, dw=1.5, ll=1.75, steel=1.0, rc=0.9):
    return (dc * DC + dw * DW + ll * LL) / np.where(MATERIAL == "steel", steel, rc)


def normal_beta(nominal):
    """Exact for the study with ALL_NORMAL."""
    mean = BIAS * nominal - 1.03 * DC - DW - 1.2 * LL
    stds = [COV * BIAS * nominal, 0.08 * 1.03 * DC, 0.25 * DW, 0.18 * 1.2 * LL]
    return mean / np.linalg.norm(stds, axis=0)


def nearest_failure(nominal, row):
    """The Hasofer-Lind index of one case, by a general optimiser over the three loads."""
    sigma = np.sqrt(np.log1p(COV[row] ** 2))
    scale = 0.18 * 1.2 * np.sqrt(6) / np.pi
    live = stats.gumbel_r(1.2 - np.euler_gamma * scale, scale)

    def squared_distance(u):
        load = DC[row] * 1.03 * (1 + 0.08 * u[0]) + DW[row] * (1 + 0.25 * u[1])
        load += LL[row] * live.isf(stats.norm.sf(u[2]))
        return u @ u + ((np.log(load / (BIAS[row] * nominal)) + sigma**2 / 2) / sigma) ** 2

    return np.sqrt(optimize.minimize(squared_distance, np.ones(3)).fun)
