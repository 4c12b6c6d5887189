- id: curve-look-up
  title: Look-up in the de-rating curve
  cite: {document: cmc, clause: C.1.1.2(g)}
  basis: reported
  summary: >
    A size falls in the band whose top it does not exceed. Where the curve has columns of hours,
    the factor is read on the straight line between them. A storage curve must have them.
  for: unit
  function: look_up
  takes: {table: curve, size_mw: MW, hours: h}
  formula: >
    factor(table, rated_capacity(size_mw, hours), rated_duration(table, hours))
    if by_duration(table) or curve_class(table) in storage_classes else factor(table, size_mw)
  examples:
    - {tables: 2018-19-t1, given: {table: other_storage, size_mw: 10, hours: 3}, expect: 0.751}
    - {tables: 2018-19-t1, given: {table: other_storage, size_mw: 10.5, hours: 3}, expect: 0.744}
    - {tables: 2018-19-t1, given: {table: other_storage, size_mw: 41, hours: 3}, expect: missing_input}
    - {tables: invented, given: {table: gas_turbine, size_mw: 900}, expect: 0.86}
    - table: |
        technology_class,factor
        other_storage,0.9
      given: {table: other_storage, size_mw: 50, hours: 0.25}
      expect: missing_input

- id: derating-factor
  title: De-Rating Factor
  cite: {document: consultation, clause: 4.4.2}
  basis: source
  summary: The factor is rounded to three places before it multiplies a capacity.
  assumes: A tie is rounded up. The source has no tie.
  for: unit
  function: derating_factor
  takes: {size_mw: MW, hours: h}
  formula: round(look_up(curve_for(hours), size_mw, hours), 3)
  examples:
    - note: The consultation's first example.
      tables: consultation-table-2
      given: {technology_class: pumped_hydro_storage, size_mw: 40, hours: 15 min}
      expect: 0.106
    - note: Its second.
      tables: consultation-table-2
      given: {technology_class: pumped_hydro_storage, size_mw: 100, hours: 96 min}
      expect: 0.479

- id: factor-range
  title: Factors lie from 0 to 1
  cite: {document: cmc, clause: C.1.1.2(f)}
  basis: source
  summary: Tables are held to this when they are loaded; this holds the unit's own factor to it.
  for: unit
  when: initial_capacity_total_mw > 0
  require: 0 <= derating_factor_total <= 1
  message: The factor is {derating_factor_total}. It must be from 0 to 1.
  examples:
    - {given: {initial_capacity_total_mw: 1, derating_factor_total: 0}, expect: pass}
    - {given: {initial_capacity_total_mw: 1, derating_factor_total: 1}, expect: pass}
    - {given: {initial_capacity_total_mw: 1, derating_factor_total: 1.001}, expect: fail}
    - {given: {initial_capacity_total_mw: 0}, expect: not_applicable}

- id: registered-factor-range
  title: The registered factor lies from 0 to 1
  cite: {document: cmc, clause: C.1.1.2(f)}
  basis: source
  summary: A factor copied from the register is a fraction like any other.
  for: unit
  when: given(registered_gross_derating_factor)
  require: 0 <= registered_gross_derating_factor <= 1
  message: >
    The registered factor is {registered_gross_derating_factor}. It must be from 0 to 1; write a
    percentage with its % sign.
  examples:
    - {given: {registered_gross_derating_factor: 0}, expect: pass}
    - {given: {registered_gross_derating_factor: 1}, expect: pass}
    - {given: {registered_gross_derating_factor: 1.001}, expect: fail}
    - {given: {registered_gross_derating_factor: -0.1}, expect: fail}
