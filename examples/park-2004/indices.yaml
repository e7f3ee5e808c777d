title: Reliability at the published site factors (Park 2004, Tables 4.10 to 4.12)
extends: girders.yaml
analyses:
  indices: {use: reliability}
compare:
  analyses.indices:
    US23/HR: {use: reliability, factors: {LL: 3.5}, loads: {LL: {where: {site: US23/HR}}}}
    I94/M10: {use: reliability, factors: {LL: 3.9}, loads: {LL: {where: {site: I94/M10}}}}
    US12/I94: {use: reliability, factors: {LL: 2.75}, loads: {LL: {where: {site: US12/I94}}}}
    DA/M10: {use: reliability, factors: {LL: 2.2}, loads: {LL: {where: {site: DA/M10}}}}
    M39/M10: {use: reliability, factors: {LL: 2.05}, loads: {LL: {where: {site: M39/M10}}}}
    I94/I75: {use: reliability, factors: {LL: 2.8}, loads: {LL: {where: {site: I94/I75}}}}
    M153/M39: {use: reliability, factors: {LL: 1.25}, loads: {LL: {where: {site: M153/M39}}}}
    M50/GR: {use: reliability, factors: {LL: 2.25}, loads: {LL: {where: {site: M50/GR}}}}
    Nowak: {use: reliability, factors: {LL: 1.75}, loads: {LL: {where: {site: Nowak}}}}
expect:
  - {table: indices, file: table-4-10.csv, tolerance: {beta: 0.21}, source: "Park (2004), Table 4.10"}
  - {table: indices, file: table-4-11.csv, tolerance: {beta: 0.21}, source: "Park (2004), Table 4.11"}
  - {table: indices, file: table-4-12.csv, tolerance: {beta: 0.21}, source: "Park (2004), Table 4.12"}
