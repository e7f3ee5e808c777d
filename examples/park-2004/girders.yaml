# The girders, code and statistics that the other studies in this folder extend.
title: Reinforced-concrete T-girders under the trucks of one site (Park 2004)
code:
  use: aashto-lrfd
  factors: {DW: 1.25} # eq. 3.7 factors the asphalt as it does the concrete
cases:
  use: girders
  type: rc-t
  effect: moment
  span: [9, 12, 15, 18, 21, 24]
  spacing: [2.0, 2.25, 2.5, 2.75]
  sizing: # Table 3.1 and the worked example
    depth: {per_span: 0.07, base: [0.05, 0.10, 0.15]}
    width: {up_to_span: [[12, 0.35], [18, 0.40], [24, 0.45]]}
    slab: {up_to_spacing: [[2.25, 0.20], [2.75, 0.22]]}
    wearing_surface: 0.08
    concrete: 23.54
    asphalt: 22.06
    barriers: 0
    extra: 0
    stiffness_ratio: 1.0
loads:
  DC: {distribution: normal, bias: 1.05, cov: 0.10}
  DW: {distribution: normal, bias: 1.00, cov: 0.25}
  LL:
    use: tabulated
    file: table-4-8.csv
    where: {site: Nowak}
    bias_on: static
    share: design
    cov: 0.10 # inferred
    dynamic_load: {distribution: normal, bias: 0.15, cov: 0.80} # the COV is inferred
resistance: rc-t-girder # its defaults are Table 4.1, fc = 28 MPa and fy = 400 MPa
solver: form
