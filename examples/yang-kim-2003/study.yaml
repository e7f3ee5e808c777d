title: Probability of overload from rating factors (Yang and Kim 2003)
description: >-
  A steel bridge of 1940, rated by allowable stress and by a load test, under the truck moments
  measured in Michigan.
units: US
code: aashto-lfd
cases:
  use: inventory
  file: bridge.csv
  steel_sections:
    W36x170: {fy: 32.92 ksi, compact: true, section_modulus: 580 in3, plastic_modulus: 668 in3}
analyses:
  printed: {use: rating, entered: table-6.csv}
  overloads:
    use: overload
    rating: printed
    ratios: {use: michigan-1991, spans: nearest} # the paper takes 60 ft for this 64 ft span
    adtt: 1000 # for illustration; the paper gives none
  # An upper bound on the printed ASR factors, since the superimposed dead load is not printed.
  self-weight-only: {use: rating, method: asr}
expect:
  - table: overloads
    rows:
      - {method: asd, level: inventory, probability: 0.652}
      - {method: asd, level: operating, probability: 0.040}
      - {method: load-test, level: inventory, probability: 0.025}
    tolerance: {probability: 0.0005}
    source: Yang and Kim (2003), eqs. 7 to 9
  - table: overloads
    rows: [{method: load-test, level: operating, probability: 9.417e-9}]
    tolerance: {probability: 0.0005e-9}
    source: Yang and Kim (2003), eq. 10
