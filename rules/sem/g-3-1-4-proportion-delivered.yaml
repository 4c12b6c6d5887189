- id: adds-capacity
  title: The unit qualified new capacity
  cite: &g314 {document: cmc, clause: G.3.1.4}
  basis: derived
  summary: By more MW, or by a longer on-time.
  for: unit
  function: adds_capacity
  formula: initial_capacity_total_mw > initial_capacity_existing_mw or gross_derated_new_mw > 0
  examples:
    - {given: &same {initial_capacity_existing_mw: 20, initial_capacity_total_mw: 20, gross_derated_new_mw: 0}, expect: false}
    - {given: {<<: *same, initial_capacity_total_mw: 21}, expect: true}
    - {given: {<<: *same, gross_derated_new_mw: 0.5}, expect: true}

- id: owes-capacity
  title: The unit has new capacity to deliver
  cite: *g314
  basis: derived
  summary: It qualified some, and has not lost it all.
  for: unit
  function: owes_capacity
  formula: adds_capacity() and not all_lost()
  examples:
    - {given: &owed {initial_capacity_existing_mw: 10, initial_capacity_total_mw: 20}, expect: true}
    - {given: {<<: *owed, withdrawn_initial_mw: 10}, expect: false}

- id: delivery-due
  title: Delivery is measured
  cite: *g314
  basis: derived
  summary: Once a commissioned capacity is given, unless nothing new is owed.
  for: unit
  figure: delivery_due
  formula: given(commissioned_mw) and owes_capacity()
  examples:
    - {given: {<<: *owed, commissioned_mw: 0}, expect: true}
    - {given: *owed, expect: false}

- id: share-delivered
  title: Share of a step in capacity
  cite: *g314
  basis: source
  summary: How much of the step from the existing quantity to the total has been reached.
  for: unit
  function: share_delivered
  takes: {reached_mw: MW, existing_mw: MW, total_mw: MW}
  formula: >
    max(0, min(reached_mw, total_mw) - existing_mw) / (total_mw - existing_mw)
    if total_mw != existing_mw
    else unknown('the capacity is new only by its on-time, which G.3.1.4 does not measure')
  examples:
    - {given: {reached_mw: 45, existing_mw: 30, total_mw: 50}, expect: 0.75}
    - {given: {reached_mw: 60, existing_mw: 30, total_mw: 50}, expect: 1}
    - {given: {reached_mw: 20, existing_mw: 30, total_mw: 50}, expect: 0}
    - {given: {reached_mw: 20, existing_mw: 20, total_mw: 20}, expect: missing_input}

- id: proportion-delivered
  title: Proportion of Delivered Capacity
  cite: *g314
  basis: source
  summary: The share of the new capacity that has been reached.
  for: unit
  when: delivery_due
  figure: proportion_delivered
  percent: true
  formula: >
    share_delivered(counted_commissioned_mw, initial_capacity_existing_mw + for_tranches(existing_growth_mw),
    initial_capacity_total_mw + for_tranches(total_change_mw))
  examples:
    - {given: {initial_capacity_existing_mw: 20, initial_capacity_total_mw: 100, commissioned_mw: 80}, expect: 0.75}
    - given: {initial_capacity_existing_mw: 20, initial_capacity_total_mw: 100, commissioned_mw: 80, existing_growth_mw: 10, total_change_mw: 30}
      expect: 0.5

- id: milestone
  title: Milestone for a share
  cite: &explanation {document: mod-06-19, clause: Explanation}
  basis: source
  summary: Substantial Completion from 90% delivered, and Minimum Completion from 50%.
  for: unit
  function: milestone_at
  takes: {share: number}
  ordered: true
  cases:
    - {if: share >= substantial_completion_share, then: "'substantial'"}
    - {if: share >= minimum_completion_share, then: "'minimum'"}
    - {otherwise: "'none'"}
  examples:
    - {given: {share: 0.9}, expect: substantial}
    - {given: {share: 0.89999}, expect: minimum}
    - {given: {share: 0.5}, expect: minimum}
    - {given: {share: 0.49999}, expect: none}

- id: completion
  title: Milestone reached
  cite: *explanation
  basis: source
  summary: The shares come from the proposal's account of the market's design, not from G.3.1.4.
  for: unit
  when: delivery_due
  figure: completion
  formula: milestone_at(proportion_delivered)
  examples:
    - {given: {delivery_due: yes, proportion_delivered: 0.6}, expect: minimum}

- id: substantial-completion
  title: Substantial Completion is reached
  cite: {document: mod-06-19, clause: "Justification, on G.3.1.4"}
  basis: source
  summary: >
    A unit that has delivered under 90% of its new capacity has missed the milestone. One that
    shares a Capacity Market Unit is judged with the others.
  for: unit
  when: delivery_due and not judged_with_others()
  stage: delivery
  withholds: []
  require: completion == 'substantial'
  field: commissioned_mw
  message: >
    With {commissioned_mw} MW commissioned, {proportion_delivered * 100}% of the new capacity is
    delivered (milestone reached: {completion}). Substantial Completion needs
    {substantial_completion_share * 100}%,
    and Minimum Completion {minimum_completion_share * 100}%.
  examples:
    - {given: {delivery_due: yes, proportion_delivered: 0.9}, expect: pass}
    - {given: {delivery_due: yes, proportion_delivered: 0.89999}, expect: fail}
    - {given: {delivery_due: yes, cmu_id: C, cmu.delivers_together: yes}, expect: not_applicable}
