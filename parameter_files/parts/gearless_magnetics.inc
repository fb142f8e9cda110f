# The magnetic model of the gearless mill drive: a sector of 5 poles and 42 slots, a twelfth of the
# ring. Its measures are per metre of core.

include gearless_section.inc

subsection Magnetics
  subsection Boundary start, finish
    set Type = anti-periodic
  end
end
