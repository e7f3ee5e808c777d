# The "HS_Data" table of Chinese weigh-in-motion stations: a column for each wheel, and zeros in
# the slots that a truck does not use.
#
#   bridgecal wim 2021-06.csv --layout examples/layouts/hs-data.yaml
time: HSData_DT
lane: Lane_Id
axles: Axle_Num
gvw: Gross_Load
left_wheels: LWheel_*_W
right_wheels: RWheel_*_W
spacings: AxleDis*
speed: Speed
weight_unit: kg
spacing_unit: mm
speed_unit: km/h
