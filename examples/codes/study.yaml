title: One traffic under six design codes
description: >-
  The same girders, designed by each code in turn and loaded by the same simulated trucks.
seed: 1
code: aashto-lrfd

cases:
  use: girders
  type: composite-steel
  span: [10, 20, 30, 45, 60]
  spacing: 2.4
  effect: [moment, shear]

loads:
  DC: nowak-1999
  DW: nowak-1999
  LL:
    use: wim
    sites:
      site: {simulate: {adtt: 2000, days: 20}}
    projection: normal-tail
    period: 75 years
resistance: nowak-1999
solver: form

analyses:
  today: {use: reliability}

compare:
  code:
    - aashto-lrfd
    - aashto-lfd
    - khbdc
    - michigan-hl93-mod.yaml
    - eurocode-lm1.yaml
    - csa-s6.yaml
