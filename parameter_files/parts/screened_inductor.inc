# Two opposed solenoids with a ring of diamagnetic bulks between them: IND1 of Malé and others (2010).
# Published: the sizes and the current density. Assumed: that the coils' spacing is face to face.

subsection Constants
  set coil_inner      = 75*mm
  set coil_outer      = 105*mm
  set coil_length     = 50*mm
  set spacing         = 50*mm
  set current_density = 70e6
  set bulks           = 4
  set inner_radius    = 100*mm
  set outer_radius    = 105*mm
  set bulk_length     = 50*mm
  set bulk_angle      = 45*deg
  set probe_radius    = 124*mm
  set probe_z         = 0
end

subsection Magnetics
  set Geometry = 3d
  set Analysis = static

  subsection Coil lower
    set Radius          = (coil_inner + coil_outer)/2
    set Thickness       = coil_outer - coil_inner
    set Height          = coil_length
    set Axial position  = -(spacing + coil_length)/2
    set Current density = current_density
  end
  subsection Coil upper
    set Radius          = (coil_inner + coil_outer)/2
    set Thickness       = coil_outer - coil_inner
    set Height          = coil_length
    set Axial position  = (spacing + coil_length)/2
    set Current density = -current_density
  end
end

subsection Results
  set B_gap            = magnetics.radial_field(probe_radius, 0, probe_z)
  set B_bulk           = magnetics.radial_field(probe_radius, pi/bulks, probe_z)
  set B_mean           = magnetics.harmonic(0, probe_radius, probe_z)
  set working_harmonic = magnetics.harmonic(bulks, probe_radius, probe_z)
end
