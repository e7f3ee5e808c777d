format_version: 1
name: KHBDC, proposed lane model
units: SI
extends: general.yaml

lane_loads:
  lane: {uniform: 16.5, falls_beyond: 100, exponent: 0.28, length: bridge}

sources:
  live_load: KL-510 with the lane load proposed by Kim (2018), eq. 3.6
