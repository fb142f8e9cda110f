# The design problem P5 of a superconducting generator's rotor (Safi 1990, section 5.3). The file that
# includes it gives the results armature_field, peak_field, core_field, ring_stress and bore_stress.

subsection Constants
  # The variables, at Safi's first start. His r_xi of 0.8 m is outside the assumed range.
  set r_fi = 0.200    # The field winding's inner radius,
  set r_fo = 0.275    # its outer radius,
  set J_f  = 0.88e8   # and its current density.
  set r_xi = 0.95     # The iron screen's bore,
  set t_x  = 0.5      # and its thickness.

  set r_c    = 0.2*r_fo   # The helium bore.
  set r_s    = 1.0        # The armature's mean radius.
  set spread = 120*deg

  set overspeed     = 5100*2*pi/60
  set ring_density  = 7400
  set body_density  = 7950
  set poisson       = 0.3
  set bore_pressure = 0
  set ring_strength = 60*MPa
  set strength      = 400*MPa   # Of the body; Safi also takes 300 MPa.

  set core_limit       = 1.5        # As in his printouts; his Table 5.1 says 1.4 T.
  set critical_slope   = 3.3e-8     # Fitted to them; his equation 5.3 prints -3e-7.
  set critical_field   = 10 - critical_slope*J_f
  set rating_per_tesla = 1107.3e6   # Fitted.
end

subsection Optimization
  set Maximize = armature_field

  # The range of r_xi and the upper end of t_x are assumed, from where his iterates pile up.
  subsection Variables
    set r_fi = 0 .. 0.670
    set r_fo = 0 .. 0.685
    set J_f  = 0 .. 4.4e8
    set r_xi = 0.9 .. 1.6
    set t_x  = 0 .. 0.65
  end
  subsection Constraints
    set has_winding     = r_fo > r_fi
    set has_body        = r_fi > r_c
    set ring_holds      = ring_stress <= ring_strength
    set body_holds      = bore_stress <= strength
    set superconducting = peak_field <= critical_field
    set unsaturated     = core_field <= core_limit
  end
end
