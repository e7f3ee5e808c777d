# Michigan's HL93-mod: HL-93 with one 60 kip axle for the tandem, and all of it raised by 1.2.
format_version: 1
name: Michigan HL93-mod
units: US
extends: aashto-lrfd

vehicles:
  tandem: {axles: [60]}
scale: 1.2

sources:
  live_load: Eamon, Kamjoo and Shinki (2016)
