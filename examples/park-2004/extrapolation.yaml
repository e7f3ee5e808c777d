title: The height on probability paper for N trucks (Park 2004, Tables 4.6 and 4.7)
description: >-
  z depends on the number of trucks alone, so simulated trucks stand in for the records, which are
  not printed. Each N is entered as the trucks of one day.
code: aashto-lrfd
cases: {use: girders, type: rc-t, effect: moment, span: 12, spacing: 2.25}
loads:
  DC: nowak-1999
  DW: nowak-1999
  LL:
    use: wim
    sites: {stand-in: {simulate: {adtt: 500, days: 14}}}
    events: each-vehicle
    projection: probability-paper
    period: 1 day
resistance: nowak-1999
analyses:
  today: {use: reliability}
compare:
  loads.LL.adtt: [
    # Table 4.6
    20000000, 15000000, 1500000, 300000, 150000, 50000, 30000, 10000, 1000,
    # Table 4.7
    455, 910, 12455625, 293, 585, 8011750, 83, 165, 2258438, 129, 258, 3531375, 284, 567,
    7760813, 148, 295, 4037813, 80, 160, 2190000, 292, 584, 7796400]
expect:
  - {table: LL.projection, file: table-4-6.csv, tolerance: {z: 0.01}, source: "Park (2004), Table 4.6"}
  - {table: LL.projection, file: table-4-7.csv, tolerance: {z: 0.01}, source: "Park (2004), Table 4.7"}
