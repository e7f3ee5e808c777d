format_version: 1
name: AASHTO LFD
units: US
extends: hs20.yaml

vehicles:
  truck: {axles: [8, 32], gaps: [14]}

sources:
  live_load: AASHTO Standard Specifications, as in CivilPy and the Oasys GSA manual
unconfirmed:
  vehicles.truck: The axle loads of the H truck are from memory.
