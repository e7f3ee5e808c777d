format_version: 1
name: KHBDC, lane model 2
units: SI
extends: general.yaml

lane_loads:
  lane: {uniform: 12.7, falls_beyond: 60, exponent: 0.15, length: loaded}

sources:
  live_load: KL-510 with lane model 2, as in Kim (2018), Table 3.6
