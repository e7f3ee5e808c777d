title: Generic long-span members at 200 ft, the longest span of Eamon's Table 8
units: US
code: aashto-lrfd

cases:
  use: long-spans
  span: 200
  continuity: [simple, continuous]
  shares: {one_lane: 1, two_lanes: 2, design: 1}    # one lane, in design as in the table
where:
  section: [midspan, support, hogging, pier-left]

loads:
  DC: nowak-1999
  DW: nowak-1999
  LL: {use: tabulated, file: table-8.csv, units: SI, share: one-lane, dynamic_factor: 1.15}
resistance: nowak-1999
solver: {use: fosm, correction: 1.07}

analyses:
  needed: {use: closed-form-factor, target: 3.5, correction: 1.07}
  scheme: {use: factor-scheme, by: [effect, material], step: 0.1}
