format_version: 1
name: AASHTO LRFD (SI)
units: SI
extends: factors.yaml

vehicles:
  truck: {axles: [35, 145, 145], gaps: [4.3, {from: 4.3, to: 9.0}]}
  tandem: {axles: [110, 110], gaps: [1.2]}
  two-trucks: {axles: [35, 145, 145, 35, 145, 145], gaps: [4.3, 4.3, {from: 15}, 4.3, 4.3]}
lane_loads:
  lane: 9.3
live_loads:
  - {vehicle: truck, lane_load: lane}
  - {vehicle: tandem, lane_load: lane}
  - {vehicle: two-trucks, lane_load: lane, scale: 0.90, only_at_piers: true}

wheel_gaps: [1.8, 1.2]
distribution:
  composite-steel: &beams # cross-sections a, e and k
    includes_presence: [1.20, 1.00]
    moment:
      one_lane:
        - 0.06
        - - {of: spacing, over: 4300 mm, power: 0.4}
          - {of: spacing, over: span, power: 0.3}
          - {of: stiffness, over: [span, slab, slab, slab], power: 0.1}
      two_lanes:
        - 0.075
        - - {of: spacing, over: 2900 mm, power: 0.6}
          - {of: spacing, over: span, power: 0.2}
          - {of: stiffness, over: [span, slab, slab, slab], power: 0.1}
      range:
        <<: &beam-range
          spacing: [1100 mm, 4900 mm]
          slab: [110 mm, 300 mm]
          span: [6 m, 73 m]
          count: [4, null]
        stiffness: [4e9 mm4, 3e12 mm4]
    shear:
      one_lane: [0.36, {of: spacing, over: 7600 mm}]
      two_lanes:
        - 0.2
        - {of: spacing, over: 3600 mm}
        - {times: -1, of: spacing, over: 10700 mm, power: 2}
      range: *beam-range
  steel: *beams
  prestressed-i: *beams
  rc-t: *beams

  spread-box: # cross-sections b and c
    includes_presence: [1.20, 1.00]
    lever_rule_above: [5.5, 5.5]
    moment:
      one_lane:
        - - {of: spacing, over: 910 mm, power: 0.35}
          - {of: [spacing, depth], over: [span, span], power: 0.25}
      two_lanes:
        - - {of: spacing, over: 1900 mm, power: 0.6}
          - {of: [spacing, depth], over: [span, span], power: 0.125}
      range: &spread-range
        spacing: [1800 mm, null]
        span: [6 m, 43 m]
        depth: [450 mm, 1700 mm]
        count: [3, null]
    shear:
      one_lane:
        - [{of: spacing, over: 3050 mm, power: 0.6}, {of: depth, over: span, power: 0.1}]
      two_lanes:
        - [{of: spacing, over: 2250 mm, power: 0.8}, {of: depth, over: span, power: 0.1}]
      range: *spread-range

  adjacent-box: # cross-section f, and g where the beams act as one
    includes_presence: [1.20, 1.00]
    where:
      K: {times: 2.5, of: count, power: -0.2, at_least: 1.5}
    moment:
      one_lane:
        - - {of: K}
          - {of: width, over: [2.8, span], power: 0.5}
          - {of: inertia, over: torsion, power: 0.25}
      two_lanes:
        - - {of: K}
          - {of: width, over: 7600 mm, power: 0.6}
          - {of: width, over: span, power: 0.2}
          - {of: inertia, over: torsion, power: 0.06}
      range: &adjacent-range
        width: [900 mm, 1500 mm]
        span: [6 m, 37 m]
        count: [5, 20]
    shear:
      one_lane:
        - [0.70, {of: width, over: span, power: 0.15}, {of: inertia, over: torsion, power: 0.05}]
      two_lanes:
        - - {of: width, over: 4000 mm, power: 0.4}
          - {of: width, over: span, power: 0.1}
          - {of: inertia, over: torsion, power: 0.05}
          - {of: width, over: 1200 mm, at_least: 1}
      range:
        <<: *adjacent-range
        torsion: [1.0e10 mm4, 2.5e11 mm4]
        inertia: [1.7e10 mm4, 2.5e11 mm4]

sources:
  live_load: HL-93, as in WSDOT's WBFL library and PyCBA
  distribution: AASHTO LRFD, as in WSDOT's WBFL library
