# The Capacity Market Unit delivers, not its members. Units with no cmu_id go by their aggregated unit.
- id: judged-with-others
  title: The unit is judged with others
  cite: &g314a {document: mod-06-19, clause: "G.3.1.4A, G.3.1.5 and Glossary"}
  basis: source
  summary: Awarded Capacity, and its delivery, belong to the Capacity Market Unit.
  assumes: An aggregated unit stands for the Capacity Market Unit of generators that name none.
  for: unit
  function: judged_with_others
  formula: >
    given(cmu.delivers_together) and cmu.delivers_together if given(cmu_id)
    else given(aggregated_unit.delivers_together) and aggregated_unit.delivers_together
  examples:
    - {given: {cmu_id: C, cmu.delivers_together: yes}, expect: true}
    - {given: {cmu_id: C, cmu.delivers_together: no, aggregated_unit_id: A, aggregated_unit.delivers_together: yes}, expect: false}
    - {given: {aggregated_unit_id: A, aggregated_unit.delivers_together: yes}, expect: true}
    - {given: {aggregated_unit_id: A, aggregated_unit.delivers_together: no}, expect: false}
    - {expect: false}

- id: awaits-delivery
  title: Has new capacity, and states none commissioned
  cite: *g314a
  basis: derived
  summary: Its Capacity Market Unit cannot be measured without it.
  for: unit
  when: >
    not given(commissioned_mw)
    and (cmu.delivery_due if given(cmu_id) else given(aggregated_unit_id) and aggregated_unit.delivery_due)
  figure: awaits_delivery
  formula: owes_capacity()
  examples:
    - {given: {<<: &two {unit_id: G2, initial_capacity_existing_mw: 0, initial_capacity_total_mw: 10, commissioned_mw: 8.5}, commissioned_mw: null, cmu_id: C, cmu.delivery_due: yes}, expect: true}
    - {given: {<<: *two, commissioned_mw: null, aggregated_unit_id: A, aggregated_unit.delivery_due: no}, expect: not_applicable}
    - {given: {<<: *two, cmu_id: C}, expect: not_applicable}

- id: shared-tranche-delivered
  title: Proportion delivered of a tranche, over all the members
  cite: &g315 {document: mod-06-19, clause: G.3.1.5}
  basis: assumed
  summary: Each tranche is measured apart, over the members' rows that have its tranche_id.
  for: unit
  function: shared_tranche_delivered
  formula: >
    sum(u.delivery_step_mw for u in cmu.members if u.delivery_due and same_tranche(u.tranche_id))
    / sum(u.delivery_owed_mw for u in cmu.members if u.delivery_due and same_tranche(u.tranche_id))
    if given(cmu_id) else
    sum(u.delivery_step_mw for u in aggregated_unit.members if u.delivery_due and same_tranche(u.tranche_id))
    / sum(u.delivery_owed_mw for u in aggregated_unit.members if u.delivery_due and same_tranche(u.tranche_id))
  examples:
    - given: &tranche {unit_id: G1, tranche_id: B, cmu_id: C, delivery_due: yes, proportion_delivered: 0.5, delivery_owed_mw: 20}
      with: {unit: [&first {unit_id: G1, tranche_id: A, cmu_id: C, delivery_due: no}, {<<: *two, cmu_id: C, tranche_id: B}, {<<: *two, unit_id: G3, cmu_id: C}]}
      expect: 37/60
    - given: {<<: *tranche, cmu_id: null, aggregated_unit_id: A}
      with: {unit: [{<<: *first, cmu_id: null}, {<<: *two, aggregated_unit_id: A, tranche_id: B}, {<<: *two, unit_id: G3, aggregated_unit_id: A}]}
      expect: 37/60

- id: same-tranche
  title: Another row is of the same tranche
  cite: *g315
  basis: derived
  summary: It has the same tranche_id.
  for: unit
  function: same_tranche
  takes: {other: text}
  formula: given(other) and other == tranche_id
  examples:
    - {given: {other: B, tranche_id: B}, expect: true}
    - {given: {tranche_id: B}, expect: false}

- id: shared-tranche-completion
  title: Each tranche of the Capacity Market Unit reaches Substantial Completion
  cite: *g315
  basis: source
  summary: One tranche cannot make up for another.
  for: unit
  when: delivery_due and several_tranches() and judged_with_others()
  stage: delivery
  withholds: []
  require: milestone_at(shared_tranche_delivered()) == 'substantial'
  field: commissioned_mw
  message: >
    Over all the members, {shared_tranche_delivered() * 100}% of tranche {tranche_id} is delivered.
    Substantial Completion needs {substantial_completion_share * 100}%,
    and Minimum Completion {minimum_completion_share * 100}%.
  examples:
    - {given: {<<: *tranche, cmu.delivers_together: yes, proportion_delivered: 0.9}, with: {unit: [*first]}, expect: pass}
    - {given: {<<: *tranche, cmu.delivers_together: yes}, with: {unit: [*first]}, expect: fail}
    - {given: {<<: *tranche, cmu.delivers_together: no}, with: {unit: [*first]}, expect: not_applicable}

- id: cmu-judges-member
  title: The member is judged in the Capacity Market Unit
  cite: *g314a
  basis: source
  summary: Every member is, since it names the Capacity Market Unit.
  for: cmu
  function: judged_here
  takes: {its_cmu: text}
  formula: "true"
  examples:
    - {given: {its_cmu: C}, expect: true}

- id: aggregated-judges-member
  title: The member is judged in the aggregated unit
  cite: *g314a
  basis: derived
  summary: Only one that is in no Capacity Market Unit is.
  for: aggregated_unit
  function: judged_here
  takes: {its_cmu: text}
  formula: not given(its_cmu)
  examples:
    - {given: {its_cmu: C}, expect: false}
    - {expect: true}

# Each rule from here on is written once, for a Capacity Market Unit, and reused for an aggregated unit.
- &delivery_due
  id: cmu-delivery-due
  title: Delivery is measured for the Capacity Market Unit
  cite: *g314a
  basis: derived
  summary: Once it is measured for a member that is judged in it.
  for: cmu
  figure: delivery_due
  # A count, unlike any(), looks at every member, so the order of the rows cannot matter.
  formula: sum(1 for u in members if judged_here(u.cmu_id) and u.delivery_due) > 0
  examples:
    - {with: {unit: [&one {unit_id: G1, initial_capacity_existing_mw: 0, initial_capacity_total_mw: 10, commissioned_mw: 10}, {unit_id: G2}]}, expect: true}
    - {with: {unit: [{unit_id: G2}]}, expect: false}

- &delivers_together
  id: cmu-delivers-together
  title: The members of the Capacity Market Unit are judged together
  cite: *g314a
  basis: derived
  summary: A unit that is alone in it is judged by itself as well.
  for: cmu
  when: delivery_due
  figure: delivers_together
  formula: distinct(u.unit_id for u in members if judged_here(u.cmu_id)) > 1
  examples:
    - {with: {unit: [*one, *two]}, expect: true}
    - {with: {unit: [*one]}, expect: false}

- &proportion_delivered
  id: cmu-proportion-delivered
  title: Proportion of Delivered Capacity
  cite: *g314a
  basis: assumed
  summary: What its members have reached, over what they owe. Summing them is our reading.
  for: cmu
  when: delivery_due
  figure: proportion_delivered
  percent: true
  formula: >
    unknown('only some of the members with new capacity state commissioned_mw')
    if any(u.awaits_delivery for u in members if given(u.awaits_delivery) and judged_here(u.cmu_id))
    else clamp(sum(u.delivery_step_mw for u in members if u.delivery_due and judged_here(u.cmu_id))
    / sum(u.delivery_owed_mw for u in members if u.delivery_due and judged_here(u.cmu_id)), 0, 1)
  examples:
    - {with: {unit: [*one, *two]}, expect: 0.925}
    - {with: {unit: [*one, {<<: *two, proportion_delivered: 0.5}]}, expect: 0.75}
    - {with: {unit: [*one, *two, {unit_id: G4, awaits_delivery: no}]}, expect: 0.925}
    - {with: {unit: [{<<: *one, commissioned_mw: 15}, *two]}, expect: 1}
    - {with: {unit: [{<<: *one, initial_capacity_existing_mw: 9, commissioned_mw: 0}]}, expect: 0}
    - {with: {unit: [*one, {<<: *two, commissioned_mw: null}, {unit_id: G4, awaits_delivery: no}]}, expect: missing_input}

- &weights
  id: cmu-weights
  title: The members are weighed by the quantities that give their proportions
  cite: *g314a
  basis: derived
  summary: They are not if a modification replaces the proportion alone.
  for: cmu
  when: delivery_due and delivers_together
  severity: note
  require: all(u.can_be_summed for u in members if u.delivery_due and judged_here(u.cmu_id))
  message: >
    Its members' proportions follow a modification. Their weights, and any surplus with which one
    makes up for another, are still measured in the capacities that the modification did not change.
  examples:
    - {with: {unit: [*one, *two, {unit_id: G4}]}, expect: pass}
    - {with: {unit: [*one, {<<: *two, can_be_summed: no}]}, expect: note}
    - {with: {unit: [{<<: *two, can_be_summed: no}]}, expect: not_applicable}

- &surplus
  id: cmu-surplus
  title: No member's surplus decides what stands
  cite: *g314a
  basis: assumed
  summary: A member may make up for another with capacity that never qualified, which the operator should see.
  for: cmu
  when: delivery_due and delivers_together and given(proportion_delivered) and proportion_delivered >= minimum_completion_share
  stage: delivery
  severity: query
  require: >
    sum(min(u.delivery_step_mw, u.delivery_owed_mw) for u in members if u.delivery_due and judged_here(u.cmu_id))
    >= min(proportion_delivered, substantial_completion_share)
    * sum(u.delivery_owed_mw for u in members if u.delivery_due and judged_here(u.cmu_id))
  message: >
    Its members have delivered {proportion_delivered * 100}% only because one of them reports more
    than it owed, and so makes up for another. Check that member's figure.
  examples:
    - {with: {unit: [{<<: *one, commissioned_mw: 19}, {<<: *two, commissioned_mw: 0}]}, expect: query}
    - {with: {unit: [{<<: *one, commissioned_mw: 11}, {<<: *two, commissioned_mw: 7.999}]}, expect: query}
    - {with: {unit: [{<<: *one, commissioned_mw: 11}, {<<: *two, commissioned_mw: 8}, {unit_id: G4, awaits_delivery: no}]}, expect: pass}
    - {with: {unit: [*one, {<<: *two, commissioned_mw: 0}]}, expect: pass}
    - {with: {unit: [{<<: *one, commissioned_mw: 9}, {<<: *two, commissioned_mw: 0}]}, expect: not_applicable}
    - {with: {unit: [*one]}, expect: not_applicable}

- &completion
  id: cmu-completion
  title: Milestone reached
  cite: {document: mod-06-19, clause: Explanation}
  basis: source
  summary: Substantial Completion from 90% delivered, and Minimum Completion from 50%.
  for: cmu
  when: delivery_due
  figure: completion
  ordered: true
  cases:
    - {if: proportion_delivered >= substantial_completion_share, then: "'substantial'"}
    - {if: proportion_delivered >= minimum_completion_share, then: "'minimum'"}
    - {otherwise: "'none'"}
  examples:
    - {given: {delivery_due: yes, proportion_delivered: 0.9}, expect: substantial}
    - {given: {delivery_due: yes, proportion_delivered: 0.5}, expect: minimum}
    - {given: {delivery_due: yes, proportion_delivered: 0.49999}, expect: none}

- &substantial_completion
  id: cmu-substantial-completion
  title: The Capacity Market Unit reaches Substantial Completion
  cite: {document: mod-06-19, clause: "Justification, on G.3.1.4"}
  basis: source
  summary: It must deliver 90% of its new capacity.
  for: cmu
  when: delivery_due
  stage: delivery
  withholds: []
  require: completion == 'substantial'
  message: >
    Its members have delivered {proportion_delivered * 100}% of their new capacity (milestone
    reached: {completion}). Substantial Completion needs {substantial_completion_share * 100}%,
    and Minimum Completion {minimum_completion_share * 100}%.
  examples:
    - {with: {unit: [*one, *two]}, expect: pass}
    - {with: {unit: [*one, {<<: *two, commissioned_mw: 7.999}]}, expect: fail}

- <<: *delivery_due
  id: aggregated-delivery-due
  title: Delivery is measured for the aggregated unit
  for: aggregated_unit

- <<: *delivers_together
  id: aggregated-delivers-together
  title: The members of the aggregated unit are judged together
  for: aggregated_unit

- <<: *proportion_delivered
  id: aggregated-proportion-delivered
  for: aggregated_unit

- <<: *weights
  id: aggregated-weights
  for: aggregated_unit

- <<: *surplus
  id: aggregated-surplus
  for: aggregated_unit

- <<: *completion
  id: aggregated-completion
  assumes: &stands_for An aggregated unit is judged as a Capacity Market Unit is.
  for: aggregated_unit

- <<: *substantial_completion
  id: aggregated-substantial-completion
  assumes: *stands_for
  title: The aggregated unit reaches Substantial Completion
  for: aggregated_unit
