# The cross-section of the gearless mill drive (Andersen 2012), without the ties of a sector's sides.
# Published values are unmarked; [D] is derived from them, and [A] is assumed. See docs/machines.md.

include gearless_ratings.inc

subsection Constants
  set mag_sectors     = 1           # Of 30°; 12 make the ring.
  set mag_fineness    = 1
  set mag_load_angle  = 96*deg      # That of the largest torque, from gearless_load_angle.prm.
  set mag_rotor_angle = 0
  set mag_offset      = 0           # Of the rotor, along its third pole.
  set mag_speed       = 2*pi*5.6/30
  set mag_hysteresis  = 0.019831    # For the poles too [A].
  set mag_eddy        = 0.00018393
end

subsection Materials
  subsection stator_steel   # M400-50A; the curve is [A].
    set BH points = 60, 0.5, 115, 1.0, 180, 1.2, 270, 1.3, 520, 1.4, 1300, 1.5, 3200, 1.6, 6400, 1.7, 11000, 1.8, 19000, 1.9, 36000, 2.0, 80000, 2.1
    set Stacking factor             = 0.97
    set Density                     = 7800
    set Hysteresis loss coefficient = mag_hysteresis
    set Eddy loss coefficient       = mag_eddy
  end
  subsection pole_steel     # St.42; the curve is [A].
    set BH points = 300, 0.5, 700, 1.0, 1000, 1.2, 1270, 1.3, 1700, 1.4, 2500, 1.5, 4200, 1.6, 7500, 1.7, 12500, 1.8, 20500, 1.9, 35000, 2.0, 70000, 2.1
    set Density                     = 7854
    set Hysteresis loss coefficient = mag_hysteresis
    set Eddy loss coefficient       = mag_eddy
  end
  subsection magnet_wire
    set Normal resistivity = copper_resistivity
  end
end

subsection Magnetics
  set Mesh        = gearless_section.geo
  set Analysis    = static
  set Temperature = 348.15

  subsection Rotor
    set Sliding line = sliding
    set First pole   = 3*deg
    set Angle        = mag_rotor_angle
    set Speed        = mag_speed
    set Offset       = mag_offset*cos(15*deg), mag_offset*sin(15*deg)
  end
  subsection Winding stator
    set Slots      = 504
    set Poles      = 60
    set Layers     = bottom_bars, top_bars
    set Pitch      = 10
    set Current    = bar_current
    set Load angle = mag_load_angle
  end
  subsection Circuit field
    set Current = field_current
  end

  subsection Region stator_core
    set Material = stator_steel
  end
  subsection Region poles
    set Material = pole_steel
  end
  subsection Region bottom_bars, top_bars
    set Type        = stranded
    set Material    = magnet_wire
    set Fill factor = bar_copper_area/(0.0197*0.085)
  end

  # A pole has on each side one pack of 17 turns and two of 18.
  subsection Region inner_go
    set Type        = stranded
    set Material    = magnet_wire
    set Circuit     = field
    set Turns       = 17*5*mag_sectors
    set Fill factor = 17*field_copper_area/(0.0888*0.051)
  end
  subsection Region inner_return
    set Type        = stranded
    set Material    = magnet_wire
    set Circuit     = -field
    set Turns       = 17*5*mag_sectors
    set Fill factor = 17*field_copper_area/(0.0888*0.051)
  end
  subsection Region outer_go
    set Type        = stranded
    set Material    = magnet_wire
    set Circuit     = field
    set Turns       = 36*5*mag_sectors
    set Fill factor = 18*field_copper_area/(0.094*0.051)
  end
  subsection Region outer_return
    set Type        = stranded
    set Material    = magnet_wire
    set Circuit     = -field
    set Turns       = 36*5*mag_sectors
    set Fill factor = 18*field_copper_area/(0.094*0.051)
  end

  subsection Boundary back, underside
    set Type = flux parallel
  end
end
