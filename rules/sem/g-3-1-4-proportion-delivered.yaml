- id: delivery-due
  title: There is new capacity to deliver
  cite: &g314 {document: cmc, clause: G.3.1.4}
  basis: derived
  summary: Delivery is measured once a commissioned capacity is given, unless nothing new is owed.
  for: unit
  figure: delivery_due
  formula: >
    given(commissioned_mw) and initial_capacity_total_mw > initial_capacity_existing_mw
    and (not given(tranche_id) or tranche_standing_mw > 0)
  examples:
    - given: &owed {commissioned_mw: 0, initial_capacity_existing_mw: 10, initial_capacity_total_mw: 20}
      expect: true
    - {given: {<<: *owed, initial_capacity_existing_mw: 20}, expect: false}
    - {given: {<<: *owed, commissioned_mw: null}, expect: false}
    - {given: {<<: *owed, tranche_id: A, tranche_standing_mw: 1}, expect: true}
    - {given: {<<: *owed, tranche_id: A, tranche_standing_mw: 0}, expect: false}

- id: share-delivered
  title: Share of a step in capacity
  cite: *g314
  basis: source
  summary: How much of the step from the existing quantity to the total has been reached.
  for: unit
  function: share_delivered
  takes: {reached_mw: MW, existing_mw: MW, total_mw: MW}
  formula: max(0, min(reached_mw, total_mw) - existing_mw) / (total_mw - existing_mw)
  examples:
    - {given: {reached_mw: 45, existing_mw: 30, total_mw: 50}, expect: 0.75}
    - {given: {reached_mw: 60, existing_mw: 30, total_mw: 50}, expect: 1}
    - {given: {reached_mw: 20, existing_mw: 30, total_mw: 50}, expect: 0}

- id: proportion-delivered
  title: Proportion of Delivered Capacity
  cite: *g314
  basis: source
  summary: The share of the new Initial Capacity that has been commissioned.
  for: unit
  when: delivery_due
  figure: proportion_delivered
  formula: >
    share_delivered(counted_commissioned_mw,
    initial_capacity_existing_mw + for_tranches(existing_growth_mw),
    initial_capacity_total_mw + for_tranches(total_change_mw))
  examples:
    - given: {initial_capacity_existing_mw: 0, initial_capacity_total_mw: 100, commissioned_mw: 80}
      expect: 0.8
    - given: {initial_capacity_existing_mw: 0, initial_capacity_total_mw: 50, commissioned_mw: 35,
              tranche_id: B, delivery_due: yes, existing_growth_mw: 20, total_change_mw: -10}
      expect: 0.75

- id: completion
  title: Milestone reached
  cite: {document: mod-06-19}
  basis: source
  summary: Substantial Completion from 90% delivered, and Minimum Completion from 50%.
  for: unit
  when: delivery_due
  figure: completion
  formula: >
    'substantial' if proportion_delivered >= substantial_completion_share
    else 'minimum' if proportion_delivered >= minimum_completion_share else 'none'
  examples:
    - {given: {delivery_due: yes, proportion_delivered: 0.9}, expect: substantial}
    - {given: {delivery_due: yes, proportion_delivered: 0.89999}, expect: minimum}
    - {given: {delivery_due: yes, proportion_delivered: 0.5}, expect: minimum}
    - {given: {delivery_due: yes, proportion_delivered: 0.49999}, expect: none}

- id: substantial-completion
  title: Substantial Completion is reached
  cite: *g314
  basis: source
  summary: A unit that has delivered under 90% of its new capacity has missed the milestone.
  for: unit
  when: delivery_due
  require: completion == 'substantial'
  field: commissioned_mw
  message: >
    With {commissioned_mw} MW commissioned, {proportion_delivered * 100}% of the new capacity is
    delivered (milestone reached: {completion}). Substantial Completion needs
    {substantial_completion_share * 100}%.
  examples:
    - {given: {delivery_due: yes, proportion_delivered: 0.9}, expect: pass}
    - {given: {delivery_due: yes, proportion_delivered: 0.89999}, expect: fail}
