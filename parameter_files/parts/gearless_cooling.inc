# The gearless drive's air circuit and its two thermal cells (Andersen 2012, chapters 4 and 5).
# It needs gearless_ratings.inc, and an entry that drives the air.

subsection Constants
  set stator_core_loss = 48.80*kW  # As published, unless they are handed over.
  set pole_core_loss   = 0.536*kW
  set fan_loss         = 106.3*kW
  set axial            = 1         # 1e-6 gives the thesis's slices, between which no heat flows.
  set heat_fineness    = 1
  set heat_layers      = 6

  set bar_loss_per_metre   = 1008*bar_current^2*copper_resistivity/bar_copper_area
  set field_loss_per_metre = field_current^2*copper_resistivity/field_copper_area

  # The sections of the whole machine, as they are meshed.
  set bars_area   = 504*0.0197*0.170
  set packs_area  = 120*0.051*(0.0888 + 2*0.094)
  set stator_area = 504*(0.068*0.350 - 0.0197*0.185 - 3*0.006*0.052 - pi*(0.012^2 + 0.010^2/2))
  set poles_area  = 60*0.1795
end

subsection Materials
  subsection pole_stack
    set Thermal conductivity = 56.7, 56.7, 2*axial  # Assumed along the axis.
    set Density              = 7854
    set Specific heat        = 487
  end
  subsection stator_stack
    set Thermal conductivity = 26, 26, 0.5658*axial
    set Density              = 7800
    set Specific heat        = 487
  end
  subsection glass_epoxy
    set Thermal conductivity = 0.3, 0.3, 0.3*axial
    set Density              = 1800  # Assumed, like the specific heat.
    set Specific heat        = 1000
  end
  # 92.2 % and 57.1 % of these are copper.
  subsection field_pack
    set Thermal conductivity = 7.6539, 23.565, 362*axial
    set Density              = 8379
    set Specific heat        = 407
  end
  subsection stator_bar
    set Thermal conductivity = 1.2633, 2.2996, 224*axial
    set Density              = 5873
    set Specific heat        = 476
  end
end

subsection Cooling
  set Altitude          = 4100
  set Inlet temperature = 273.15 + 36.4

  subsection Heater fan
    set Power = fan_loss
  end
  # The end windings of both ends, at the coils' inlet temperature.
  subsection Heater bar_ends
    set Power  = bar_loss_per_metre*bar_end_length
    set Sensor = bar_inlets
  end
  subsection Heater field_ends
    set Power  = field_loss_per_metre*field_end_length
    set Sensor = pack_inlets
  end

  # The thesis's channels 1 to 11, in order.
  subsection Duct interpole
    set Count     = 60
    set Sides     = 28.1*mm, 193*mm
    set Length    = core_length
    set Roughness = 0.3*mm
  end
  subsection Duct between_shoes
    set Count     = 60
    set Sides     = 137.5*mm, 72*mm
    set Length    = core_length
    set Roughness = 0.3*mm
  end
  subsection Duct air_gap
    set Count     = 60
    set Sides     = 428*mm, 18*mm
    set Length    = core_length
    set Roughness = 0.3*mm
  end
  subsection Duct inner_pack_gap, outer_pack_gap
    set Count     = 120
    set Sides     = 94*mm, 11*mm
    set Length    = core_length
    set Roughness = 0.3*mm
  end
  subsection Duct between_yokes
    set Count     = 60
    set Sides     = 2.5*mm, 180*mm
    set Length    = core_length
    set Roughness = 0.3*mm
  end
  subsection Duct tooth_holes
    set Count     = 504
    set Diameter  = 23.5*mm
    set Length    = core_length
    set Roughness = 0.3*mm
  end
  subsection Duct slot_holes
    set Count     = 252
    set Diameter  = 19.5*mm
    set Length    = core_length
    set Roughness = 0.3*mm
  end
  subsection Duct inner_tooth_duct, middle_tooth_duct, outer_tooth_duct
    set Count     = 504
    set Sides     = 6*mm, 52*mm
    set Length    = core_length
    set Roughness = 0.3*mm
  end
end

subsection Heat
  set Mesh     = gearless_cells.geo
  set Geometry = 3d

  subsection Region pole
    set Material    = pole_stack
    set Heat source = pole_core_loss/(poles_area*core_length)
  end
  subsection Region stator
    set Material    = stator_stack
    set Heat source = stator_core_loss/(stator_area*core_length)
  end
  subsection Region packs
    set Material    = field_pack
    set Heat source = field_loss_per_metre*field_active_length/(packs_area*core_length)
  end
  subsection Region bars
    set Material    = stator_bar
    set Heat source = bar_loss_per_metre*bar_active_length/(bars_area*core_length)
  end
  subsection Region insulation
    set Material = glass_epoxy
  end

  # The machine has 120 half poles and 504 slot pitches.
  subsection Boundary wall_1
    set Duct   = interpole
    set Copies = 120
  end
  subsection Boundary wall_2
    set Duct   = between_shoes
    set Copies = 120
  end
  subsection Boundary wall_3
    set Duct   = air_gap
    set Copies = 120
  end
  subsection Boundary wall_4
    set Duct   = inner_pack_gap
    set Copies = 120
  end
  subsection Boundary wall_5
    set Duct   = outer_pack_gap
    set Copies = 120
  end
  subsection Boundary wall_6
    set Duct   = between_yokes
    set Copies = 120
  end
  subsection Boundary wall_7
    set Duct   = tooth_holes
    set Copies = 504
  end
  subsection Boundary wall_8
    set Duct   = slot_holes
    set Copies = 504
  end
  subsection Boundary wall_9
    set Duct   = inner_tooth_duct
    set Copies = 504
  end
  subsection Boundary wall_10
    set Duct   = middle_tooth_duct
    set Copies = 504
  end
  subsection Boundary wall_11
    set Duct   = outer_tooth_duct
    set Copies = 504
  end
  subsection Boundary bore
    set Duct   = air_gap
    set Copies = 504
  end
end

subsection Results
  set air_flow           = cooling.flow()
  set air_pressure       = cooling.pressure_drop()
  set air_outlet         = cooling.outlet_temperature()
  set coil_temperature   = heat.mean(T, packs)  # Of the field winding.
  set coil_hot_spot      = heat.max(T, packs)
  set bar_temperature    = heat.mean(T, bars)
  set bar_hot_spot       = heat.max(T, bars)
  set pole_temperature   = heat.mean(T, pole)
  set stator_temperature = heat.mean(T, stator)
  set bar_loss           = 504*heat.integral(Q, bars) + cooling.heater_power(bar_ends)
  set field_loss         = 120*heat.integral(Q, packs) + cooling.heater_power(field_ends)
  set loss               = bar_loss + field_loss + stator_core_loss + pole_core_loss  # Not the fan's.
  set air_balance        = cooling.enthalpy_rise()/(loss + fan_loss)
end
