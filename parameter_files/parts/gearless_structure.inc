# The gearless drive's frame, stator, drum and poles, joined by the magnetic pull (Andersen 2012,
# chapter 6). It needs core_length. The dimensions are assumed, and fitted to the published masses.

subsection Constants
  # The plates of the original design. The lower half of each is thicker by its extra.
  set t_end          = 15*mm
  set t_outer        = 25*mm
  set t_middle       = 30*mm
  set t_end_extra    = 20*mm
  set t_outer_extra  = 5*mm
  set t_middle_extra = 5*mm
  set t_wrapper      = 15*mm
  set structure_fineness = 1

  # As published for 1.25 m, unless they are handed over.
  set centred_pull = 259.9*kN*core_length/1.25    # Of one pole.
  set pull_slope   = -8518.5*kN*core_length/1.25  # For each metre that its gap opens.
  set pole_growth  = 0.3*mm

  set rated_torque = 13.6*MN
  set offset_x     = 1.4142*mm  # Of the rotor.
  set offset_y     = 1.4142*mm
  set charge       = 14.32*MN
  set supply_frequency = 5.6

  set closing    = (offset_x*x + offset_y*y)/hypot(x, y) + pole_growth
  set local_pull = centred_pull - pull_slope*closing
  set face_area  = 2*5.384*asin(0.2675/5.384)*core_length
  set bore_area  = 2*pi*5.4*core_length
  set shear      = rated_torque/(5.4*bore_area)

  # 54 tubes in each bay, spread over a band.
  set tubes_across = 54*46.72e6/(pi*(6.15^2 - 5.75^2))
  set tubes_along  = 54*1066.95e6/(pi*(6.15^2 - 5.75^2))

  # Each bearing acts on a narrow band, so that it is nearly free to tilt.
  set bearing_x = 1.2010e10/(2*pi*1.6*0.2)
  set bearing_y = 1.9455e10/(2*pi*1.6*0.2)
end

# The densities include the liners, the coils and what else the parts carry.
subsection Materials
  subsection frame_steel
    set Young modulus = 200*GPa
    set Poisson ratio = 0.3
    set Density       = 7850
  end
  subsection yoke_stack
    set Young modulus = 100*GPa, 100*GPa, 10*GPa
    set Poisson ratio = 0.3, 0.03, 0.03
    set Shear modulus = 38.5*GPa, 4*GPa, 4*GPa
    set Density       = 5588
  end
  subsection teeth_stack
    set Young modulus = 100*GPa, 100*GPa, 10*GPa
    set Poisson ratio = 0.3, 0.03, 0.03
    set Shear modulus = 38.5*GPa, 4*GPa, 4*GPa
    set Density       = 8389
  end
  subsection head_iron
    set Young modulus = 172.5*GPa
    set Poisson ratio = 0.275
    set Density       = 10975
  end
  subsection lined_steel
    set Young modulus = 200*GPa
    set Poisson ratio = 0.3
    set Density       = 21222
  end
  subsection wound_steel
    set Young modulus = 200*GPa
    set Poisson ratio = 0.3
    set Density       = 8613
  end
end

subsection Elasticity
  set Mesh        = gearless_structure.geo
  set Geometry    = 3d
  set Analysis    = modal
  set Modes       = 8
  set Modes up to = 2*supply_frequency + 1
  set Gravity     = 0, -9.81, 0

  subsection Region frame
    set Material = frame_steel
  end
  subsection Region yoke
    set Material = yoke_stack
  end
  subsection Region teeth
    set Material = teeth_stack
  end
  subsection Region heads
    set Material = head_iron
  end
  subsection Region cylinder
    set Material = lined_steel
  end
  subsection Region poles
    set Material = wound_steel
  end

  subsection Boundary feet
    set Type = fixed
  end
  # A radial bed with the published stiffness along x and along y.
  subsection Boundary near_bearing
    set Normal stiffness = bearing_x + bearing_y + 2*(bearing_x - bearing_y)*(x^2 - y^2)/(x^2 + y^2)
  end
  # This one also holds the drum from spinning.
  subsection Boundary far_bearing
    set Stiffness = bearing_x, bearing_y, 0
  end
  subsection Boundary axial_stops
    set Displacement z = 0
  end
  subsection Boundary lining
    set Traction = 0, charge/(2*3.96*12.8)*y/3.96, 0
  end

  subsection Boundary pole_faces
    set Pressure = -local_pull/face_area
  end
  subsection Boundary bore
    set Pressure = -60*local_pull/bore_area
    set Traction = shear*y/5.4, -shear*x/5.4, 0
  end
  subsection Spring pole_faces, bore
    set Normal stiffness = pull_slope/face_area
  end

  subsection Spring pole_roots, flange_rim  # Bolted: as stiff as 2 mm of steel.
    set Stiffness = 1e14, 1e14, 1e14
  end
  subsection Spring tubes_1_from, tubes_1_to
    set Stiffness = tubes_across, tubes_across, tubes_along
  end
  subsection Spring tubes_2_from, tubes_2_to
    set Stiffness = tubes_across, tubes_across, tubes_along
  end
  subsection Spring tubes_3_from, tubes_3_to
    set Stiffness = tubes_across, tubes_across, tubes_along
  end
  subsection Spring tubes_4_from, tubes_4_to
    set Stiffness = tubes_across, tubes_across, tubes_along
  end
end

subsection Results
  set mass             = elasticity.mass()
  set frame_mass       = elasticity.mass(frame)
  set min_gap          = elasticity.min_gap(16*mm - closing, pole_faces)
  set max_gap          = elasticity.max_gap(16*mm - closing, pole_faces)
  set rotor_deflection = elasticity.max(displacement, cylinder, heads, poles)
  set frame_deflection = elasticity.max(displacement, frame, yoke, teeth)
  set rotor_stress     = elasticity.max(von_mises, cylinder, heads, poles)
  set frame_stress     = elasticity.max(von_mises, frame, yoke, teeth)

  # A mode is critical if it changes the gap by 5 % of its largest displacement. The shaft, the
  # supply and the passing poles excite it.
  set first_critical   = elasticity.critical_frequency(pole_faces, 0.05, 1)
  set second_critical  = elasticity.critical_frequency(pole_faces, 0.05, 2)
  set frequency_margin = elasticity.frequency_margin(pole_faces, 0.05, supply_frequency/30, \
                                                     supply_frequency, 2*supply_frequency)
end
