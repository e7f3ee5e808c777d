title: Unified calibration of the Korean codes, with the new live-load model
extends: current-model.yaml

loads: {LL: {live_load: new}}

analyses:
  middle: {adopt: {DC: 1.25, DW: 1.50, LL: 1.35, phi.steel: 0.97, phi.prestressed: 0.92}}
  low: {adopt: {DC: 1.10, DW: 1.20, LL: 1.60}}
  high: {adopt: {DC: 1.30, DW: 1.55, LL: 1.15}}
  joined: {adopt: {DC: 1.25, DW: 1.55, LL: 1.30}}
  dead-relieves: {adopt: {DC.min: 0.90, DW.min: 0.80}}
  live-relieves: {adopt: {LL.min: 0.80}}
  middle-cast: {adopt: {DC: 1.30}}
  low-cast: {adopt: {DC: 1.15}}
  high-cast: {adopt: {DC: 1.35}}
  dead-relieves-cast: {adopt: {DC.min: 0.90}}
  wind-short: &short {adopt: {LL: 1.35, WS: 1.55}}
  wind-short-opposed: *short
  wind-long: &long {adopt: {LL: 1.45, WS: 1.40}}
  wind-long-opposed: *long

expect: {file: new-model.csv}
