# These apply where the System Operators give their own data, with --with.
- id: in-register
  title: Existing capacity is in the register
  cite: &e81 {document: cmc, clause: E.8.1}
  basis: assumed
  summary: A unit cannot have existing capacity unless it is registered.
  for: unit
  when: supplied(registered) and initial_capacity_existing_mw > 0
  require: given(registered.unit_id)
  field: unit_id
  message: "{unit_id} states existing capacity, and is not in the register."
  examples:
    - {given: {initial_capacity_existing_mw: 1, registered.registered_mw: 1}, expect: pass}
    - {given: {initial_capacity_existing_mw: 1}, with: {registered: []}, expect: fail}
    - {given: {initial_capacity_existing_mw: 0}, with: {registered: []}, expect: not_applicable}
    - {given: {initial_capacity_existing_mw: 1}, expect: not_applicable}

- id: held-against-register
  title: The unit has a row in the register to agree with
  cite: *e81
  basis: assumed
  summary: It states existing capacity, and the register has it.
  for: unit
  function: is_registered
  formula: supplied(registered) and initial_capacity_existing_mw > 0 and given(registered.unit_id)
  examples:
    - {given: {initial_capacity_existing_mw: 1, registered.registered_mw: 1}, expect: true}
    - {given: {initial_capacity_existing_mw: 0, registered.registered_mw: 1}, expect: false}

- id: registered-participant
  title: The participant is the registered one
  cite: *e81
  basis: assumed
  summary: Only the participant to whom a unit is registered may qualify it, even as wholly new.
  for: unit
  when: is_registered() or supplied(registered) and given(registered.participant_id) and given(participant_id)
  require: participant_id == registered.participant_id
  message: "{unit_id} is not registered to {participant_id}."
  examples:
    - {given: &own {initial_capacity_existing_mw: 1, participant_id: P, registered.participant_id: P}, expect: pass}
    - {given: {<<: *own, participant_id: Q}, expect: fail}
    - {given: {<<: *own, participant_id: Q, initial_capacity_existing_mw: 0}, expect: fail}
    - {given: {initial_capacity_existing_mw: 0, registered.participant_id: P}, expect: not_applicable}
    - {given: {initial_capacity_existing_mw: 0, participant_id: P}, with: {registered: []}, expect: not_applicable}

- id: registered-class
  title: The Technology Class is the registered one
  cite: *e81
  basis: assumed
  summary: The class picks the curve, so it cannot be chosen, even for a unit that is called wholly new.
  for: unit
  when: is_registered() or supplied(registered) and given(registered.technology_class)
  require: technology_class == registered.technology_class
  message: It is submitted as {technology_class}, and registered as {registered.technology_class}.
  examples:
    - {given: &hydro {initial_capacity_existing_mw: 1, technology_class: hydro, registered.technology_class: hydro}, expect: pass}
    - {given: {<<: *hydro, technology_class: wind}, expect: fail}
    - {given: {<<: *hydro, technology_class: wind, initial_capacity_existing_mw: 0}, expect: fail}
    - {given: {initial_capacity_existing_mw: 0, registered.registered_mw: 1}, expect: not_applicable}
    - {given: {initial_capacity_existing_mw: 0}, expect: not_applicable}

- id: registered-capacity
  title: Existing capacity is within the Registered Capacity
  cite: *e81
  basis: assumed
  summary: Anything more is new capacity.
  for: unit
  when: is_registered()
  require: initial_capacity_existing_mw <= registered.registered_mw
  message: >
    Initial Capacity (Existing) is {initial_capacity_existing_mw} MW. It can be at most the
    Registered Capacity, {registered.registered_mw} MW.
  examples:
    - {given: {initial_capacity_existing_mw: 50, registered.registered_mw: 50}, expect: pass}
    - {given: {initial_capacity_existing_mw: 50.001, registered.registered_mw: 50}, expect: fail}

- id: existing-near-registered
  title: Existing capacity is near the Registered Capacity
  cite: *e81
  basis: assumed
  summary: Much less may be a slip, or existing plant that is being called new.
  for: unit
  when: supplied(registered) and given(registered.registered_mw)
  require: initial_capacity_existing_mw >= registered.registered_mw * least_existing_share
  severity: query
  message: >
    Initial Capacity (Existing) is {initial_capacity_existing_mw} MW, and the Registered Capacity is
    {registered.registered_mw} MW. Check that all the existing capacity is stated.
  examples:
    - {given: {initial_capacity_existing_mw: 50, registered.registered_mw: 100}, expect: pass}
    - {given: {initial_capacity_existing_mw: 49.999, registered.registered_mw: 100}, expect: query}
    - {given: {initial_capacity_existing_mw: 0}, with: {registered: []}, expect: not_applicable}
    - {given: {initial_capacity_existing_mw: 0}, expect: not_applicable}

- id: earlier-awards
  title: Capacity already awarded
  cite: &code {document: cmc}
  basis: assumed
  summary: The sum over earlier auctions for the same Capacity Year.
  for: unit_rows
  when: supplied(earlier_award)
  figure: already_awarded_mw
  formula: sum(a.awarded_mw for a in linked(earlier_award))
  examples:
    - {with: {earlier_award: [{auction: T-4, awarded_mw: 30}, {auction: T-2, awarded_mw: 5}]}, expect: 35}

- id: net-derated-total
  title: Net De-Rated Capacity (Total)
  cite: *code
  basis: assumed
  summary: What qualifies, less what is already awarded, and never below zero.
  for: unit
  when: supplied(earlier_award)
  figure: net_derated_total_mw
  formula: max(0, gross_derated_total_mw - unit_rows.already_awarded_mw)
  examples:
    - {given: {gross_derated_total_mw: 89}, with: {earlier_award: [{awarded_mw: 30}]}, expect: 59}
    - {given: {gross_derated_total_mw: 89}, with: {earlier_award: [{awarded_mw: 90}]}, expect: 0}
    - {given: {gross_derated_total_mw: 89}, expect: not_applicable}

- id: feasibility
  title: The new capacity is feasible
  cite: {document: cmc-2024, clause: E.7.2.1(f)}
  basis: reported
  summary: The System Operators may reject new capacity that they consider not feasible.
  for: unit
  when: adds_capacity()
  judgement: true
  stage: qualification
  withholds: [qualified_new_mw]

- id: earlier-awards-plausible
  title: The earlier awards are within the unit's size
  cite: *code
  basis: assumed
  summary: More than the whole unit usually means kW for MW, and would leave it nothing to offer.
  for: unit
  when: given(net_derated_total_mw)
  require: unit_rows.already_awarded_mw <= max(t.initial_capacity_total_mw for t in unit_rows.members)
  severity: query
  message: "{unit_rows.already_awarded_mw} MW is already awarded, which is more than the unit's Initial Capacity. Check both."
  examples:
    - {given: &earlier {unit_id: U, net_derated_total_mw: 0, initial_capacity_total_mw: 100, unit_rows.already_awarded_mw: 100}, with: {unit: [{unit_id: U, initial_capacity_total_mw: 50}]}, expect: pass}
    - {given: {<<: *earlier, unit_rows.already_awarded_mw: 30000}, expect: query}
    - {expect: not_applicable}
