title: Kim's live-load and wind-load models, built from their random variables
seed: 1

analyses:
  traffic:                        # Table 3.2 (Waegwan), averaged over four lanes: eq. 3.1
    use: build-load
    file: load-model-waegwan.csv
    quantity: weight
    distribution: gumbel
  lane:                           # eq. 3.5; the adopted law is eq. 3.6
    use: lane-load
    analysis: traffic
    reference_length: 100
    truck: 510
    truck_share: 0.75
    equivalence: 1.5
    adopt: {load: 16.5, exponent: 0.28}
  effect:                         # eq. 3.7 and Table 3.7
    use: build-load
    analysis: traffic
    variables:
      influence: {distribution: normal, mean: 1.00, cov: 0.12}
      analysis: {distribution: normal, mean: 1.00, cov: 0.06}
    nominal: lane
    distribution: gamma
  presence:                       # eq. 3.9, with the COV that section 3.3.3 adopts
    use: presence-factors
    load: {distribution: gamma, bias: 1.00, cov: 0.17}
  wind:                           # eq. 5.1 and Table 5.1
    use: build-load
    file: load-model-wind.csv
    variables:
      analysis: {distribution: normal, mean: 1.00, cov: 0.05}
      gust: {distribution: normal, mean: 1.00, cov: 0.11}
      speed: {distribution: normal, mean: 25, cov: 0, power: 2}
    nominal: 625
    distribution: gamma

  calibrated:                     # the first stage of section 4.3, on the load that was just built
    use: optimize
    code: {use: khbdc, edition: general, combination: uls-i}
    cases: {use: load-ratios, xi: {from: 0.6, to: 0.9}, eta: [0.5, 0.6, 0.7, 0.8, 0.9]}
    loads: {DC: kim-2018, DW: kim-2018, LL: {use: built, analysis: effect}}
    resistance: kim-2018
    target: 3.72
    free: [DC, DW, LL, phi.steel, phi.prestressed]
    fixed: {phi.rc: 0.90}

expect:
  - table: traffic
    source: Kim (2018) Table 3.5
    file: load-model-table-3-5.csv
    tolerance: {mean: 0.5 %, std: 2 %}
  - table: effect
    source: Kim (2018) Table 3.10
    file: load-model-table-3-10.csv
    tolerance: {mean: 0.5 %, std: 2 %, nominal: 0.001, bias: 0.5 %}
  - table: presence
    source: Kim (2018) Table 3.11
    tolerance: {factor: 0.01}
    rows:
      - {lanes: 1, factor: 1.00}
      - {lanes: 2, factor: 0.86}
      - {lanes: 3, factor: 0.80}
      - {lanes: 4, factor: 0.77}
      - {lanes: 5, factor: 0.74}
      - {lanes: 6, factor: 0.73}
      - {lanes: 7, factor: 0.71}
      - {lanes: 8, factor: 0.70}
  - table: wind
    source: Kim (2018) Table 5.2
    tolerance: {mean: 0.5 %, std: 2 %, bias: 0.5 %}
    rows:
      - {bridge: short, mean: 624.7, std: 130.9, bias: 1.000}
      - {bridge: long, mean: 624.8, std: 100.8, bias: 1.000}
