- id: rows-with-id
  title: Rows with this ID
  cite: {document: cmc, clause: E.8.1}
  basis: derived
  summary: A unit has one row, or else one row for each of its tranches.
  for: unit_rows
  figure: repeated
  formula: count(members) > max(1, distinct(u.tranche_id for u in members if given(u.tranche_id)))
  examples:
    - {with: {unit: [{}]}, expect: false}
    - {with: {unit: [{}, {}]}, expect: true}
    - {with: {unit: [{tranche_id: A}, {tranche_id: B}]}, expect: false}
    - {with: {unit: [{tranche_id: A}, {tranche_id: A}]}, expect: true}
    - {with: {unit: [{tranche_id: A}, {}]}, expect: true}

- id: unique-id
  title: Each unit is listed once
  cite: {document: cmc, clause: E.8.1}
  basis: derived
  summary: A unit has one Initial Capacity, and a second row would count it twice.
  for: unit
  when: given(unit_id)
  require: not unit_rows.repeated
  field: unit_id
  message: >
    {unit_id} is on more than one row. Give each unit its own ID, or each row its own tranche_id.
  examples:
    - {given: {unit_id: A}, with: {unit: [{unit_id: B}]}, expect: pass}
    - {given: {unit_id: A}, with: {unit: [{unit_id: A}]}, expect: fail}

- id: plain-id
  title: The ID looks like an ID
  cite: {document: cmc}
  basis: assumed
  summary: Spaces and symbols in an ID often mean that a name or a note is in the wrong column.
  for: unit
  when: given(unit_id)
  require: not like(unit_id, '*[!A-Za-z0-9_.-]*')
  severity: warning
  message: >
    "{unit_id}" holds more than letters, digits, dots, dashes and underscores. Check that it is the ID.
  examples:
    - {given: {unit_id: GU_400001}, expect: pass}
    - {given: {unit_id: Unit one}, expect: warn}

- id: total-above-zero
  title: There is capacity to qualify
  cite: {document: cmc, clause: E.8.1}
  basis: derived
  summary: A unit with no Initial Capacity (Total) has nothing to qualify.
  for: unit
  require: initial_capacity_total_mw > 0
  message: Initial Capacity (Total) is 0 MW. It must be above zero.
  examples:
    - {given: {initial_capacity_total_mw: 0.001}, expect: pass}
    - {given: {initial_capacity_total_mw: 0}, expect: fail}
    - {expect: missing_input}

- id: existing-within-total
  title: Existing capacity is within the total
  cite: {document: cmc, clause: E.8.1}
  basis: derived
  summary: The total is the existing capacity and the new together.
  for: unit
  require: initial_capacity_existing_mw <= initial_capacity_total_mw
  message: >
    Initial Capacity (Existing) is {initial_capacity_existing_mw} MW. It can be at most the total,
    {initial_capacity_total_mw} MW.
  examples:
    - {given: {initial_capacity_existing_mw: 50, initial_capacity_total_mw: 50}, expect: pass}
    - {given: {initial_capacity_existing_mw: 50.001, initial_capacity_total_mw: 50}, expect: fail}

- id: capacity-plausible
  title: The capacity is in MW
  cite: {document: cmc}
  basis: assumed
  summary: A size far above that of any unit on the island was probably stated in kW.
  for: unit
  when: given(initial_capacity_total_mw)
  require: initial_capacity_total_mw <= largest_unit_mw
  severity: query
  message: >
    Initial Capacity (Total) is {initial_capacity_total_mw} MW, which is more than
    {largest_unit_mw} MW. Check that it is in MW, and not in kW.
  examples:
    - {given: {initial_capacity_total_mw: 900}, expect: pass}
    - {given: {initial_capacity_total_mw: 900.001}, expect: query}
    - {expect: not_applicable}
