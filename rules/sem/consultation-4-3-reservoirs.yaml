- id: reservoir-sizes-stated
  title: Different sizes stated for the reservoir
  cite: {document: consultation, clause: "4.3"}
  basis: derived
  summary: How many different values of reservoir_mwh its units give.
  for: reservoir
  figure: sizes_stated
  formula: distinct(u.reservoir_mwh for u in members if given(u.reservoir_mwh))
  examples:
    - {with: {unit: [{reservoir_mwh: 900}, {}, {reservoir_mwh: 900}]}, expect: 1}

- id: reservoir-energy
  title: Energy in the reservoir
  cite: {document: consultation, clause: "4.3"}
  basis: derived
  summary: The size that its units state. At least one must state it.
  for: reservoir
  figure: stored_mwh
  label: Reservoir Volume
  formula: only(u.reservoir_mwh for u in members if given(u.reservoir_mwh) or sizes_stated == 0)
  examples:
    - {with: {unit: [{}, {reservoir_mwh: 1500}]}, expect: 1500}
    - {with: {unit: [{}, {}]}, expect: missing_input}

- id: reservoir-existing-hours
  title: Hours of storage at existing capacity
  cite: {document: consultation, clause: "4.3"}
  basis: source
  summary: How long all the existing units on the reservoir can run together.
  for: reservoir
  when: any(u.initial_capacity_existing_mw > 0 for u in members if u.is_current)
  figure: existing_h
  label: Hours of Storage (Existing)
  formula: stored_mwh / sum(u.initial_capacity_existing_mw for u in members if u.is_current)
  examples:
    - given: {stored_mwh: 6}
      with: {unit: [{initial_capacity_existing_mw: 1}, {initial_capacity_existing_mw: 1}, {initial_capacity_existing_mw: 0}]}
      expect: 3
    - {with: {unit: [{initial_capacity_existing_mw: 0}]}, expect: not_applicable}

- id: reservoir-total-hours
  title: Hours of storage at total capacity
  cite: {document: consultation, clause: "4.3"}
  basis: source
  summary: How long all the units on the reservoir, existing and new, can run together.
  for: reservoir
  figure: total_h
  label: Hours of Storage (Total)
  formula: stored_mwh / sum(u.initial_capacity_total_mw for u in members if u.is_current)
  examples:
    - given: {stored_mwh: 1500}
      with: {unit: [{initial_capacity_total_mw: 146}, {initial_capacity_total_mw: 146}]}
      expect: 1500/292

- id: existing-hours
  title: Duration at existing capacity
  cite: {document: consultation, clause: "4.3"}
  basis: source
  summary: The reservoir's hours if the unit is on one, or else its own.
  for: unit
  function: existing_hours
  formula: on_reservoir(reservoir.existing_h, max_on_time_existing_h) if given(reservoir_id) else max_on_time_existing_h
  examples:
    - {given: {max_on_time_existing_h: 2}, expect: 2}
    - {given: {reservoir_id: R, reservoir.existing_h: 5}, expect: 5}

- id: total-hours
  title: Duration at total capacity
  cite: {document: consultation, clause: "4.3"}
  basis: source
  summary: The reservoir's hours if the unit is on one, or else its own.
  for: unit
  function: total_hours
  formula: on_reservoir(reservoir.total_h, own_total_hours()) if given(reservoir_id) else own_total_hours()
  examples:
    - {given: {max_on_time_total_h: 2}, expect: 2}
    - {given: {reservoir_id: R, reservoir.total_h: 5}, expect: 5}

- id: hours-on-reservoir
  title: Duration of a unit on a reservoir
  cite: {document: consultation, clause: "4.3"}
  basis: assumed
  summary: A unit that states a shorter on-time than its reservoir gives is held to it.
  for: unit
  function: on_reservoir
  takes: {shared: h, stated: h}
  formula: min(shared, stated) if given(stated) else shared
  examples:
    - {given: {shared: 8, stated: 2}, expect: 2}
    - {given: {shared: 8, stated: unlimited}, expect: 8}
    - {given: {shared: 8}, expect: 8}

- id: reservoir-one-size
  title: A reservoir has one size
  cite: {document: consultation, clause: "4.3"}
  basis: derived
  summary: Each unit states the whole shared store, not its own part.
  for: unit
  when: given(reservoir_id)
  require: reservoir.sizes_stated <= 1
  field: reservoir_mwh
  message: >
    The units on {reservoir_id} give {reservoir.sizes_stated} different sizes for it. State the
    whole reservoir, alike on every row.
  examples:
    - {given: {reservoir_id: R, reservoir_mwh: 90}, with: {unit: [{reservoir_id: R, reservoir_mwh: 90}]}, expect: pass}
    - {given: {reservoir_id: R, reservoir_mwh: 90}, with: {unit: [{reservoir_id: R, reservoir_mwh: 60}]}, expect: fail}

- id: reservoirs-of-this-size
  title: Reservoirs of one size
  cite: {document: consultation, clause: "4.3"}
  basis: derived
  summary: How many names the size is stated under.
  for: same_volume
  figure: reservoirs
  formula: distinct(u.reservoir_id for u in members if given(u.reservoir_id))
  examples:
    - {with: {unit: [{reservoir_id: R}, {}, {reservoir_id: R}]}, expect: 1}

- id: reservoir-one-name
  title: A reservoir has one name
  cite: {document: consultation, clause: "4.3"}
  basis: assumed
  summary: A reservoir with one unit and the size of another may be that other, misspelt. Its energy would count twice.
  for: unit
  when: given(reservoir_id) and given(reservoir_mwh)
  require: same_volume.reservoirs == 1 or count(reservoir.members) > 1
  severity: query
  field: reservoir_id
  message: Another reservoir also holds {reservoir_mwh} MWh. If it is {reservoir_id}, give it one name.
  examples:
    - {given: &dan {reservoir_id: Dan, reservoir_mwh: 90}, with: {unit: [&dann {reservoir_id: Dann, reservoir_mwh: 90}]}, expect: query}
    - {given: *dan, with: {unit: [*dan, *dann]}, expect: pass}
    - {given: *dan, with: {unit: [{reservoir_id: Tay, reservoir_mwh: 60}]}, expect: pass}
    - {given: {reservoir_id: Dan}, expect: not_applicable}
    - {given: {reservoir_mwh: 90}, expect: not_applicable}

- id: reservoir-named
  title: A reservoir's size comes with its name
  cite: {document: consultation, clause: "4.3"}
  basis: derived
  summary: Without reservoir_id there is no telling which units share the store.
  for: unit
  when: given(reservoir_mwh)
  require: given(reservoir_id)
  severity: query
  message: >
    A reservoir of {reservoir_mwh} MWh is stated, and reservoir_id is blank. Name the reservoir or, if
    the store is the unit's own, give it as storage_mwh.
  examples:
    - {given: {reservoir_mwh: 90, reservoir_id: R}, expect: pass}
    - {given: {reservoir_mwh: 90}, expect: query}

- id: reservoir-overrides-on-time
  title: A stated on-time agrees with the reservoir
  cite: {document: consultation, clause: "4.3"}
  basis: derived
  summary: The shorter of the two is used, so a unit that states another is asked which is right.
  for: unit
  when: given(reservoir_id) and (given(max_on_time_total_h) or given(storage_mwh))
  require: same_hours(own_total_hours(), reservoir.total_h)
  severity: query
  field: max_on_time_total_h
  message: >
    The stated on-time of {own_total_hours()} h is
    {'used' if own_total_hours() < reservoir.total_h else 'not used'}. Reservoir {reservoir_id} gives
    {reservoir.total_h} h.
  examples:
    - {given: {reservoir_id: R, reservoir.total_h: 5.137, max_on_time_total_h: 5.141}, expect: pass}
    - {given: {reservoir_id: R, reservoir.total_h: 5.137, max_on_time_total_h: unlimited}, expect: query}
    - {given: {reservoir_id: R}, expect: not_applicable}

- id: reservoir-existing-on-time
  title: A stated existing on-time agrees with the reservoir
  cite: {document: consultation, clause: "4.3"}
  basis: derived
  summary: The same, at existing capacity.
  for: unit
  when: given(reservoir_id) and given(max_on_time_existing_h) and initial_capacity_existing_mw > 0
  require: same_hours(max_on_time_existing_h, reservoir.existing_h)
  severity: query
  message: >
    The stated existing on-time of {max_on_time_existing_h} h is
    {'used' if max_on_time_existing_h < reservoir.existing_h else 'not used'}. Reservoir
    {reservoir_id} gives {reservoir.existing_h} h.
  examples:
    - {given: &on {reservoir_id: R, reservoir.existing_h: 8, initial_capacity_existing_mw: 1, max_on_time_existing_h: 8}, expect: pass}
    - {given: {<<: *on, max_on_time_existing_h: 2}, expect: query}
    - {given: {<<: *on, initial_capacity_existing_mw: 0}, expect: not_applicable}
