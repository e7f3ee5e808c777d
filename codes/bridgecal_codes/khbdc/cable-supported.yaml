format_version: 1
name: KHBDC for cable-supported bridges
extends: general.yaml

# Where the cases do not split DC into parts, it takes the factor of cast-in-place concrete.
combinations:
  uls-i: {DC: 1.20, DC.factory-made: 1.15, DC.min: 0.85, DW: 1.25, DW.min: 0.80}
  uls-iv: {DC: 1.25, DC.min: 0.85, DW: 1.35, DW.min: 0.80}
  uls-v: {DC: 1.20, DC.factory-made: 1.15, DC.min: 0.85, DW: 1.25, DW.min: 0.80, WS: 1.70}

sources:
  factors: Kim (2018), Tables 4.3, 4.4 and 5.6
unconfirmed:
  combinations.uls-iv.DC.min: Taken from ULS I.
  combinations.uls-iv.DW.min: Taken from ULS I.
