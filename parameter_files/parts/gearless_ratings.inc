# The gearless drive's length, currents and copper (Andersen 2012, Tab. 3.4 to 3.6).

subsection Constants
  set core_length    = 1.25
  set current_factor = 1                     # Scales the stator and the field together.
  set bar_current    = 2480*current_factor   # rms
  set field_current  = 490*current_factor

  # The 1008 stator bars. Their twist counts as active.
  set bar_copper_area   = 9.8658e-4
  set bar_active_length = core_length + 25*mm
  set bar_end_length    = (1173 + 120 + 72.12)*mm  # End winding, connection and jump.

  # The whole field winding: 53 turns on each of 60 poles.
  set field_copper_area   = 245.85e-6
  set field_active_length = 2*53*60*core_length
  set field_end_length    = 3313

  set copper_resistivity = 1.7241e-8*(1 + 0.00392*(T - 293.15))  # Derived from Tab. 3.6.
end
