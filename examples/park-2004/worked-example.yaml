title: The moments of the worked example (Park 2004, chapter III)
extends: girders.yaml
cases:
  span: 18
  spacing: 2.25
  sizing: {depth: {per_span: 0, base: 1.35}}
analyses:
  girder: {use: reliability}
  # Each part of HL-93 alone, in one whole lane and without impact.
  truck:
    use: reliability
    code: {live_loads: [{vehicle: truck}], impact: 0}
    cases: &one-lane {shares: {one_lane: 1, two_lanes: 1, design: 1}}
  tandem: {use: reliability, code: {live_loads: [{vehicle: tandem}], impact: 0}, cases: *one-lane}
  lane: {use: reliability, code: {live_loads: [{lane_load: lane}], impact: 0}, cases: *one-lane}
expect:
  - rows:
      - {table: girder, nominal_DW: 160.82, nominal_DC: 867.57}
      - {table: truck, nominal_LL: 1075.5}
      - {table: tandem, nominal_LL: 924}
      - {table: lane, nominal_LL: 376.65}
    tolerance: {nominal_DW: 0.005, nominal_DC: 0.005, nominal_LL: 0.005}
    source: Park (2004), section III.3
