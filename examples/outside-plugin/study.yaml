title: An outside projection beside a built-in one
extends: ../quick-start/study.yaml

cases: {type: composite-steel, span: [20, 40], spacing: 2.4}

compare:
  loads.LL.projection: [normal-tail, weibull-tail]
