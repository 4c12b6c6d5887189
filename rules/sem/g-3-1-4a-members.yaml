# What each member brings to the sums of its Capacity Market Unit. G.3.1.4 itself is only in the rule
# proportion-delivered. The quantities here give a member's weight, and what it built beyond its own step.
- id: delivers-in-group
  title: The unit delivers as a member
  cite: &g314a {document: mod-06-19, clause: "G.3.1.4A, G.3.1.5 and Glossary"}
  basis: derived
  summary: Delivery is due, and it is in a Capacity Market Unit or an aggregated unit.
  for: unit
  function: delivers_in_group
  formula: (given(cmu_id) or given(aggregated_unit_id)) and delivery_due
  examples:
    - {given: {aggregated_unit_id: A, delivery_due: yes}, expect: true}
    - {given: {cmu_id: C, delivery_due: no}, expect: false}
    - {given: {delivery_due: yes}, expect: false}

- id: delivery-floor
  title: Capacity from which delivery is measured
  cite: *g314a
  basis: derived
  summary: Initial Capacity (Existing), and any tranches ahead of this one.
  for: unit
  when: delivers_in_group()
  figure: delivery_floor_mw
  formula: initial_capacity_existing_mw + for_tranches(existing_growth_mw)
  examples:
    - {given: {cmu_id: C, delivery_due: yes, initial_capacity_existing_mw: 10, existing_growth_mw: 30}, expect: 40}

- id: delivery-owed
  title: New capacity to deliver
  cite: *g314a
  basis: derived
  summary: From there to Initial Capacity (Total). For a tranche, that is its own quantity.
  for: unit
  when: delivers_in_group()
  figure: delivery_owed_mw
  formula: initial_capacity_total_mw + for_tranches(total_change_mw) - delivery_floor_mw
  examples:
    - {given: {cmu_id: C, delivery_due: yes, initial_capacity_total_mw: 50, total_change_mw: -10, delivery_floor_mw: 20}, expect: 20}

- id: delivery-reached
  title: Capacity reached
  cite: *g314a
  basis: derived
  summary: The Grid Code Commissioned Capacity that counts.
  for: unit
  when: delivers_in_group()
  figure: delivery_reached_mw
  formula: counted_commissioned_mw
  examples:
    - {given: {cmu_id: C, delivery_due: yes, commissioned_mw: 45}, expect: 45}

- id: delivery-beyond
  title: Capacity reached outside the unit's own step
  cite: *g314a
  basis: assumed
  summary: >
    A member that has delivered everything may make up for another, and one that has lost existing
    capacity takes from the others. A tranche has only its own share of its unit.
  for: unit
  function: beyond_own_step
  ordered: true
  cases:
    - {if: several_tranches(), then: 0}
    - if: proportion_delivered == 1
      then: max(0, delivery_reached_mw - delivery_floor_mw - delivery_owed_mw)
    - {if: proportion_delivered == 0, then: "min(0, delivery_reached_mw - delivery_floor_mw)"}
    - {otherwise: 0}
  examples:
    - {given: &step {cmu_id: C, initial_capacity_existing_mw: 4, initial_capacity_total_mw: 10, commissioned_mw: 10.5}, expect: 0.5}
    - {given: {<<: *step, commissioned_mw: 3}, expect: -1}
    - {given: {<<: *step, commissioned_mw: 9, proportion_delivered: 1}, expect: 0}
    - {given: {<<: *step, commissioned_mw: 4.5, proportion_delivered: 0}, expect: 0}
    - {given: {<<: *step, proportion_delivered: 0.5}, expect: 0}
    - given: {<<: *step, unit_id: G1, tranche_id: B}
      with: {unit: [{unit_id: G1, tranche_id: A}]}
      expect: 0

- id: delivery-step
  title: New capacity reached
  cite: *g314a
  basis: assumed
  summary: The unit's own proportion of what it owes, and whatever lies outside its step.
  for: unit
  when: delivers_in_group()
  figure: delivery_step_mw
  formula: >
    proportion_delivered * delivery_owed_mw + beyond_own_step() if delivery_owed_mw != 0 or several_tranches()
    else delivery_reached_mw - delivery_floor_mw
  examples:
    - {given: &one {unit_id: G1, cmu_id: C, initial_capacity_existing_mw: 0, initial_capacity_total_mw: 10, commissioned_mw: 10}, expect: 10}
    - {given: &two {<<: *one, unit_id: G2, commissioned_mw: 8.5}, expect: 8.5}
    - {given: {<<: *one, initial_capacity_existing_mw: 4, commissioned_mw: 12}, expect: 8}
    - {given: {<<: *one, proportion_delivered: 0.5}, expect: 5}
    - {given: {<<: *one, delivery_due: yes, initial_capacity_existing_mw: 10, commissioned_mw: 11}, expect: 1}
    - given: &tranche {unit_id: G1, tranche_id: B, cmu_id: C, delivery_due: yes, proportion_delivered: 0.5, delivery_owed_mw: 20}
      with: {unit: [&first {unit_id: G1, tranche_id: A, cmu_id: C, delivery_due: no}]}
      expect: 10

- id: can-be-summed
  title: The unit's quantities give its proportion
  cite: *g314a
  basis: derived
  summary: >
    They do, unless a modification replaces the proportion and not the quantities. The group then
    follows the new proportion, and the report notes that the weights are the old ones.
  for: unit
  when: delivers_in_group()
  figure: can_be_summed
  label: Can be summed with others
  formula: >
    delivery_owed_mw == 0 or proportion_delivered
    == share_delivered(delivery_reached_mw, delivery_floor_mw, delivery_floor_mw + delivery_owed_mw)
  examples:
    - {given: *two, expect: true}
    - {given: {<<: *two, commissioned_mw: 12}, expect: true}
    - {given: {<<: *two, initial_capacity_existing_mw: 9}, expect: true}
    - {given: {<<: *two, proportion_delivered: 1}, expect: false}
    - {given: {cmu_id: C, delivery_due: yes, delivery_owed_mw: 0}, expect: true}
