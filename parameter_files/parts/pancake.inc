# A REBCO pancake coil, with Ic and n from a table over field and angle. The pancake_*.prm files
# beside this folder include it, and add an analysis.

subsection Constants
  set turns     = 20
  set inner     = 20*mm    # radius
  set pitch     = 200*um
  set width     = 4*mm
  set thickness = 1*um     # of the superconducting layer
  set frequency = 50
  set amps      = 50
end

# Each table becomes a function. Its columns go by their headers, and arrive in SI units.
subsection Table ic_per_width
  set File      = ../data/rebco_77K.csv
  set Arguments = Applied field, Angle
  set Value     = Ic/w
end
subsection Table n_value
  set File      = ../data/rebco_77K.csv
  set Arguments = Applied field, Angle
  set Value     = n
end

subsection Materials
  # field_angle is measured from the tape's normal, as the table's angle is.
  subsection REBCO
    set Critical current density = ic_per_width(B, field_angle)/thickness
    set Power law exponent       = n_value(B, field_angle)
  end
end

subsection Magnetics
  set Mesh      = pancake.geo
  set Geometry  = axisymmetric
  set Frequency = frequency

  # One section for all turns: each curve of the group carries the current.
  subsection Region winding
    set Material  = REBCO
    set Thickness = thickness
    set Turns     = turns
    set Current   = amps*sin(2*pi*frequency*t)
  end
  subsection Boundary outside
    set Type = open
  end
end
