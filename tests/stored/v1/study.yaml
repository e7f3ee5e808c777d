format_version: 1
title: A stored study
units: US
seed: 1
code: aashto-lrfd
cases: {use: girders, type: [composite-steel, prestressed-i], span: [50, 100], spacing: 8, effect: moment}
loads:
  DC: nowak-1999
  DW: nowak-1999
  LL: {distribution: gumbel, bias: 1.1, cov: 0.18}
resistance: nowak-1999
solver: form
analyses:
  today: {use: reliability}
  needed: {use: required-factor, factor: LL, target: 3.5}
