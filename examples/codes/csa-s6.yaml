# The CL-625 load of the Canadian Highway Bridge Design Code, and ULS combination 1.
# Values are from secondary sources. Check them against the code before relying on them.
format_version: 1
name: CSA S6
units: SI

vehicles:
  truck: {axles: [50, 125, 125, 175, 150], gaps: [3.6, 1.2, 6.6, 6.6]}
  # Fewer axles take a larger allowance, so the groups that can govern are listed too.
  axles-1-2-3: {axles: [50, 125, 125], gaps: [3.6, 1.2]}
  axles-2-3: {axles: [125, 125], gaps: [1.2]}
  axles-3-4: {axles: [125, 175], gaps: [6.6]}
  axles-4-5: {axles: [175, 150], gaps: [6.6]}
  axles-2-4: {axles: [125, 175], gaps: [7.8]}
  axles-3-5: {axles: [125, 150], gaps: [13.2]}
  axle-4: {axles: [175]}
lane_loads:
  lane: 9
impact: 0.25
live_loads:
  - {vehicle: truck}
  - {vehicle: axles-1-2-3, impact: 0.30}
  - {vehicle: axles-2-3, impact: 0.30}
  - {vehicle: axles-3-4, impact: 0.30}
  - {vehicle: axles-4-5, impact: 0.30}
  - {vehicle: axles-2-4, impact: 0.30}
  - {vehicle: axles-3-5, impact: 0.30}
  - {vehicle: axle-4, impact: 0.40}
  - {vehicle: truck, vehicle_scale: 0.80, lane_load: lane, impact: 0}
relieving_axles: neglect

multiple_presence: [1.00, 0.90, 0.80, 0.70, 0.60, 0.55]
# The code has a simplified method of its own, which is not on file here.
distribution_from: aashto-lrfd

combinations:
  uls-1:
    DC: 1.20 # cast in place
    DC.min: 0.90
    DC.factory-made: 1.10
    DC.factory-made.min: 0.95
    DW: 1.50
    DW.min: 0.65
    LL: 1.70
    LL.min: 0
phi: {steel: 0.95, rc: 0.90, prestressed: 0.95}

sources:
  live_load: CSA S6, as in PyCBA and QuickerBridge
  distribution: CSA S6, as in the lane factors of midas-civil-python
  factors: CSA S6, from memory
unconfirmed:
  relieving_axles: From memory.
  combinations.uls-1: Every factor is from memory.
  phi: From memory. For concrete they are those of bars and strand, which suit bending, not shear.
