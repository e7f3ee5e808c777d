format_version: 1
name: A stored code
units: SI
extends: aashto-lrfd
vehicles:
  truck: {axles: [50, 190, 190], gaps: [4.3, {from: 4.3, to: 9}]}
lane_loads: {lane: 10}
impact: 0.25
factors: {LL: 1.6}
phi: {steel: 0.95}
