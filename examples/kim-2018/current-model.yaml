title: Unified calibration of the Korean codes, with the current live-load model
description: >
  The chain of optimisations of Kim (2018), chapters 4 and 5. Each stage starts from the code's
  current factors, and holds the values that the thesis adopted in the stages before it.

code: {use: khbdc, edition: general, combination: uls-i}
cases: {use: load-ratios, xi: {from: 0.6, to: 0.9}, eta: [0.5, 0.6, 0.7, 0.8, 0.9]}
loads: {DC: kim-2018, DW: kim-2018, LL: {use: kim-2018, live_load: current}}
resistance: kim-2018

analyses:
  # ULS I, on the range of ordinary girders. One φ is fixed, which makes the rest unique.
  middle:
    use: optimize
    target: 3.72
    free: [DC, DW, LL, phi.steel, phi.prestressed]
    fixed: {phi.rc: 0.90}
    adopt: {DC: 1.20, DW: 1.50, LL: 1.50, phi.steel: 0.97, phi.prestressed: 0.91}
  shear:
    <<: &next {use: optimize, target: 3.72, after: middle}
    cases: {effect: shear}
    free: [phi.rc.shear, phi.steel.shear, phi.prestressed.shear]
    round: 0.01

  # The other ranges of ξ, with factory-made members.
  low: {<<: *next, cases: &low {xi: {from: 0, to: 0.6}}, free: [DC, DW, LL], adopt: {DC: 1.05, DW: 1.15, LL: 1.80}}
  high: {<<: *next, cases: &high {xi: {from: 0.9, to: 1}}, free: [DC, DW, LL], adopt: {DC: 1.25, DW: 1.60, LL: 1.10}}
  joined: {<<: *next, cases: &joined {xi: {from: 0.6, to: 1}}, free: [DC, DW, LL], adopt: {DC: 1.25, DW: 1.50, LL: 1.40}}
  dead-relieves:
    <<: *next
    after: low
    cases: &negative {xi: {from: -5, to: 0}}
    free: [DC.min, DW.min]
    adopt: {DC.min: 0.85, DW.min: 0.75}
  live-relieves: {<<: *next, after: high, cases: {xi: {from: 1, to: 5}}, free: LL.min, adopt: {LL.min: 0.75}}

  # Each range again for members cast in place, with DC alone free.
  middle-cast: {<<: *next, cases: &cast {construction: cast-in-place}, free: DC, adopt: {DC: 1.25}}
  low-cast: {<<: *next, after: low, cases: {<<: [*low, *cast]}, free: DC, adopt: {DC: 1.10}}
  high-cast: {<<: *next, after: high, cases: {<<: [*high, *cast]}, free: DC, adopt: {DC: 1.30}}
  joined-cast: {<<: *next, after: joined, cases: {<<: [*joined, *cast]}, free: DC, adopt: {DC: 1.30}}
  dead-relieves-cast:
    {<<: *next, after: dead-relieves, cases: {<<: [*negative, *cast]}, free: DC.min, adopt: {DC.min: 0.85}}

  # ULS V, with wind. DC acts with the other loads (θ > 0) or against them (θ < 0).
  wind-short: &short
    <<: *next
    after: [dead-relieves-cast, high-cast]
    code: {combination: uls-v}
    cases:
      <<: &wind {xi: null, eta: null, chi: {from: 0.2, to: 0.8}, theta: [0.0001, 0.1, 0.2, 0.3, 0.4, 0.5]}
      construction: cast-in-place
    loads: {WS: {use: kim-2018, spans: short}}
    free: [LL, WS]
    adopt: {LL: 1.50, WS: 1.45}
  wind-short-opposed:
    <<: *short
    cases: {<<: [&opposed {theta: [-0.5, -0.4, -0.3, -0.2, -0.1, -0.0001]}, *wind, *cast]}
  wind-long: &long
    <<: *short
    after: dead-relieves
    code: {edition: cable-supported, combination: uls-v}
    cases: *wind
    loads: {WS: {use: kim-2018, spans: long}}
    adopt: {LL: 1.60, WS: 1.35}
  wind-long-opposed: {<<: *long, cases: {<<: [*opposed, *wind]}}

expect:
  file: current-model.csv
  tolerance: {value: 0.002}
