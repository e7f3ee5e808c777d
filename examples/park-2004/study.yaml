title: One live-load factor for each site (Park 2004, Table 4.9)
extends: girders.yaml
where: {spacing: 2.25, depth_base: 0.10} # the six girders of Table 4.10
analyses:
  site-factor: {use: factor-scheme, factor: LL, step: 0.05, mean: off, floor: 3.5}
compare:
  loads.LL.where.site:
    [US23/HR, I94/M10, US12/I94, DA/M10, M39/M10, I94/I75, M153/M39, M50/GR, Nowak]
expect:
  - table: site-factor
    rows:
      - {loads.LL.where.site: US23/HR, factor: 3.5}
      - {loads.LL.where.site: I94/M10, factor: 3.9}
      - {loads.LL.where.site: US12/I94, factor: 2.75}
      - {loads.LL.where.site: DA/M10, factor: 2.2}
      - {loads.LL.where.site: M39/M10, factor: 2.05}
      - {loads.LL.where.site: I94/I75, factor: 2.8}
      - {loads.LL.where.site: M153/M39, factor: 1.25}
      - {loads.LL.where.site: M50/GR, factor: 2.25}
      - {loads.LL.where.site: Nowak, factor: 1.75}
    tolerance: {factor: 0.1}
    source: Park (2004), Table 4.9
