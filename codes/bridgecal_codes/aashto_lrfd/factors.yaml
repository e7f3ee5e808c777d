# What the US and SI editions share.
format_version: 1
name: AASHTO LRFD

combinations:
  strength-i: {DC: 1.25, DC.min: 0.90, DW: 1.50, DW.min: 0.65, LL: 1.75, LL.min: 0}
  strength-ii: {DC: 1.25, DC.min: 0.90, DW: 1.50, DW.min: 0.65, LL: 1.35, LL.min: 0}
  strength-iv: {DC: 1.50, DC.min: 0.90, DW: 1.50, DW.min: 0.65, LL: 0}
phi: # tension-controlled sections
  steel: 1.00
  rc: 0.90
  prestressed: 1.00
  prestressed.shear: 0.90
  prestressed.punching: 0.90

impact: 0.33
relieving_axles: neglect
multiple_presence: [1.20, 1.00, 0.85, 0.65]

sources:
  factors: AASHTO LRFD, as in WSDOT's WBFL library and CivilPy
unconfirmed:
  combinations.strength-iv.DC: 1.50 is from memory; the sources read keep 1.25.
