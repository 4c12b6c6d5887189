# What a delivery round grants. The Code's own text on this was not read.
- id: awarded-new
  title: Awarded New Capacity
  cite: &glossary {document: mod-06-19, clause: Glossary}
  basis: assumed
  summary: The award less its existing part, or a tranche's own. A unit that qualified nothing new has none.
  for: unit
  stage: delivery
  when: given(awarded_mw) or given(tranche_awarded_mw)
  figure: awarded_new_mw
  ordered: true
  cases:
    - {if: given(tranche_awarded_mw) or several_tranches(), then: tranche_awarded_mw}
    - {if: given(awarded_existing_mw), then: awarded_mw - awarded_existing_mw}
    - {if: initial_capacity_existing_mw == 0 or awarded_mw == 0, then: awarded_mw}
    - {if: not adds_capacity() and awarded_mw <= gross_derated_total_mw, then: 0}
    - {otherwise: awarded_mw - awarded_existing_mw}
  examples:
    - {given: {awarded_mw: 89, initial_capacity_existing_mw: 0}, expect: 89}
    - {given: {awarded_mw: 89, awarded_existing_mw: 30}, expect: 59}
    - {given: {awarded_mw: 89, tranche_awarded_mw: 20}, expect: 20}
    - {given: {tranche_awarded_mw: 20}, expect: 20}
    - {given: {awarded_mw: 89, unit_id: U, tranche_id: A, initial_capacity_existing_mw: 0}, with: {unit: [{unit_id: U, tranche_id: B}]}, expect: missing_input}
    - {given: &uprate {awarded_mw: 89, initial_capacity_existing_mw: 50, initial_capacity_total_mw: 100, gross_derated_total_mw: 89}, expect: missing_input}
    - {given: {<<: *uprate, awarded_mw: 0}, expect: 0}
    - {given: &old {<<: *uprate, initial_capacity_existing_mw: 100, gross_derated_new_mw: 0}, expect: 0}
    - {given: {<<: *old, awarded_mw: 90}, expect: missing_input}
    - {expect: not_applicable}

- id: judged-proportion
  title: Proportion on which the award is judged
  cite: *glossary
  basis: assumed
  summary: A member that is judged with its Capacity Market Unit, or its aggregated unit, takes that unit's proportion.
  for: unit
  stage: delivery
  when: given(awarded_new_mw) and delivery_due
  figure: judged_proportion
  label: Proportion delivered, as judged
  percent: true
  ordered: true
  cases:
    - {if: not judged_with_others(), then: proportion_delivered}
    - {if: given(cmu_id), then: cmu.proportion_delivered}
    - {otherwise: aggregated_unit.proportion_delivered}
  examples:
    - {given: &alone {awarded_new_mw: 1, delivery_due: true, proportion_delivered: 0.85}, expect: 0.85}
    - {given: {<<: *alone, cmu_id: C, cmu.delivers_together: true, cmu.proportion_delivered: 0.925}, expect: 0.925}
    - given: {<<: *alone, aggregated_unit_id: A, aggregated_unit.delivers_together: true, aggregated_unit.proportion_delivered: 0.6}
      expect: 0.6
    - {given: {<<: *alone, delivery_due: false}, expect: not_applicable}
    - {given: {delivery_due: true}, expect: not_applicable}

- id: award-left
  title: Awarded New Capacity that has not been terminated
  cite: *glossary
  basis: assumed
  summary: What was terminated or reduced before delivery cannot stand.
  for: unit
  function: award_left
  formula: max(0, awarded_new_mw - withdrawn_awarded_mw) if given(withdrawn_awarded_mw) else awarded_new_mw
  examples:
    - {given: {awarded_new_mw: 89}, expect: 89}
    - {given: {awarded_new_mw: 89, withdrawn_awarded_mw: 9}, expect: 80}
    - {given: {awarded_new_mw: 89, withdrawn_awarded_mw: 90}, expect: 0}

- id: tranche-awards
  title: The awards of all the unit's tranches
  cite: *glossary
  basis: derived
  summary: Each tranche's own award, less what was terminated or reduced.
  for: unit
  function: tranche_awards
  formula: >
    sum(t.tranche_awarded_mw for t in unit_rows.members if given(t.tranche_awarded_mw))
    - sum(t.withdrawn_awarded_mw for t in unit_rows.members if given(t.withdrawn_awarded_mw))
  examples:
    - given: &later {unit_id: U, tranche_id: B, tranche_awarded_mw: 40, initial_capacity_total_mw: 100, gross_derated_total_mw: 89}
      with: {unit: [&earlier {unit_id: U, tranche_id: A, tranche_awarded_mw: 49, initial_capacity_total_mw: 60, gross_derated_total_mw: 53}]}
      expect: 89
    - {given: {<<: *later, withdrawn_awarded_mw: 9}, with: {unit: [{<<: *earlier, tranche_awarded_mw: null}]}, expect: 31}

- id: tranche-awards-within-qualified
  title: The tranches' awards are within what qualified
  cite: *glossary
  basis: derived
  summary: An excess is queried, since a secondary trade or a change of factors may explain it.
  for: unit
  when: given(tranche_awarded_mw) and several_tranches()
  require: tranche_awards() <= max(t.gross_derated_total_mw for t in unit_rows.members)
  severity: query
  field: tranche_awarded_mw
  message: >
    The tranches of {unit_id} are awarded {tranche_awards()} MW in all, and the unit qualified
    {max(t.gross_derated_total_mw for t in unit_rows.members)} MW. Give each tranche its own award,
    and not the unit's.
  examples:
    - {given: *later, with: {unit: [*earlier]}, expect: pass}
    - {given: {<<: *later, tranche_awarded_mw: 40.001}, with: {unit: [*earlier]}, expect: query}
    - {given: *later, expect: not_applicable}
    - {given: {<<: *later, tranche_awarded_mw: null}, with: {unit: [*earlier]}, expect: not_applicable}

- id: award-standing
  title: Awarded New Capacity that stands
  cite: *glossary
  basis: assumed
  summary: All of it at Substantial Completion, the proportion delivered at Minimum Completion, and otherwise none.
  for: unit
  stage: delivery
  when: given(commissioned_mw) and given(awarded_new_mw) and awarded_new_mw > 0
  figure: award_standing_mw
  ordered: true
  cases:
    - {if: all_lost() or award_left() == 0, then: 0}
    - if: several_tranches() and tranche_awards() > max(t.initial_capacity_total_mw for t in unit_rows.members)
      then: unknown('the awards of its tranches add up to more than the size of the unit')
    - {if: milestone_at(judged_proportion) == 'substantial', then: "round(award_left(), 3)"}
    - {if: milestone_at(judged_proportion) == 'minimum', then: "round(award_left() * judged_proportion, 3)"}
    - {otherwise: 0}
  examples:
    - {given: &due {<<: *later, commissioned_mw: 100, delivery_due: yes, judged_proportion: 1}, with: {unit: [{<<: *earlier, tranche_awarded_mw: 60}]}, expect: 40}
    - {given: *due, with: {unit: [{<<: *earlier, tranche_awarded_mw: 60.001}]}, expect: missing_input}
    - {given: &built {awarded_mw: 89, initial_capacity_existing_mw: 0, initial_capacity_total_mw: 100, commissioned_mw: 90}, expect: 89}
    - {given: {<<: *built, commissioned_mw: 70}, expect: 62.3}
    - {given: {<<: *built, commissioned_mw: 55.55}, expect: 49.44}
    - {given: {<<: *built, commissioned_mw: 55.57}, expect: 49.457}
    - {given: {<<: *built, commissioned_mw: 40}, expect: 0}
    - {given: {<<: *built, withdrawn_initial_mw: 100}, expect: 0}
    - {given: {commissioned_mw: 1, awarded_new_mw: 0.5, withdrawn_awarded_mw: 0.5}, expect: 0}
    - {given: {<<: *built, awarded_mw: 0}, expect: not_applicable}
    - {given: {awarded_new_mw: 1}, expect: not_applicable}
    - {given: {commissioned_mw: 1}, expect: not_applicable}
