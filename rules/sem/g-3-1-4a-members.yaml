# What each member brings to the sums of its Capacity Market Unit.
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

- id: delivery-step
  title: New capacity reached
  cite: *g314a
  basis: assumed
  summary: One member may make up for another. A tranche has only its own share of its unit.
  for: unit
  when: delivers_in_group()
  figure: delivery_step_mw
  formula: >
    proportion_delivered * delivery_owed_mw if several_tranches()
    else delivery_reached_mw - delivery_floor_mw
  examples:
    - {given: &one {unit_id: G1, cmu_id: C, initial_capacity_existing_mw: 0, initial_capacity_total_mw: 10, commissioned_mw: 10}, expect: 10}
    - {given: &two {<<: *one, unit_id: G2, commissioned_mw: 8.5}, expect: 8.5}
    - {given: {<<: *one, initial_capacity_existing_mw: 4, commissioned_mw: 12}, expect: 8}
    - given: &tranche {unit_id: G1, tranche_id: B, cmu_id: C, delivery_due: yes, proportion_delivered: 0.5, delivery_owed_mw: 20}
      with: {unit: [&first {unit_id: G1, tranche_id: A, cmu_id: C, delivery_due: no}]}
      expect: 10

- id: can-be-summed
  title: The unit's quantities give its proportion
  cite: *g314a
  basis: derived
  summary: >
    They do, unless a modification replaces the proportion and not the quantities. Each member is
    then judged by itself, in the way that the modification says.
  for: unit
  when: delivers_in_group()
  figure: can_be_summed
  label: Can be summed with others
  formula: delivery_owed_mw == 0 or proportion_delivered == clamp(delivery_step_mw / delivery_owed_mw, 0, 1)
  examples:
    - {given: *two, expect: true}
    - {given: {<<: *two, commissioned_mw: 12}, expect: true}
    - {given: {<<: *two, initial_capacity_existing_mw: 9}, expect: true}
    - {given: {<<: *two, proportion_delivered: 1}, expect: false}
    - {given: {cmu_id: C, delivery_due: yes, delivery_owed_mw: 0}, expect: true}
