# The rows of a unit's tranches must tell one story, or the same MW could deliver two of them.
- id: tranche-unexplained
  title: New capacity that no tranche accounts for
  cite: &g315 {document: cmc, clause: G.3.1.5}
  basis: assumed
  summary: >
    Total less existing should be the tranche's own quantity and the earlier ones within it. This is
    for tranches that are measured in Initial Capacity.
  for: unit
  when: given(tranche_initial_mw) and tranche_initial_mw == tranche_standing_mw + tranche_lost_mw
  figure: unexplained_mw
  formula: >
    initial_capacity_total_mw - initial_capacity_existing_mw - tranche_initial_mw
    - for_tranches(earlier_tranches_mw)
  examples:
    - given: &row {initial_capacity_existing_mw: 5, initial_capacity_total_mw: 100, tranche_initial_mw: 10, withdrawn_initial_mw: 2}
      expect: 85
    - {given: {<<: *row, earlier_tranches_mw: 85}, expect: 0}
    - {given: {<<: *row, tranche_standing_mw: 7}, expect: not_applicable}

- id: tranches-add-up
  title: The tranches add up
  cite: *g315
  basis: assumed
  summary: If one row does not, none of the unit's rows can be relied on.
  for: unit
  when: given(unexplained_mw)
  require: all(t.unexplained_mw == 0 for t in unit_rows.members if given(t.unexplained_mw))
  field: tranche_id
  message: >
    The rows of {unit_id} contradict each other, or a tranche is missing. A row's total less its
    existing quantity must be its own quantity, with the earlier tranches that were unbuilt when it
    qualified. This row is out by {unexplained_mw} MW, and the worst by
    {max(abs(t.unexplained_mw) for t in unit_rows.members if given(t.unexplained_mw))} MW.
  examples:
    - {given: &b {unit_id: U, tranche_id: B, qualified_on: 2019-03-01, unexplained_mw: 0}, expect: pass}
    - {given: *b, with: {unit: [{<<: *b, unexplained_mw: 1}]}, expect: fail}

- id: tranches-built-are-existing
  title: Tranches already commissioned are in the existing quantity
  cite: *g315
  basis: assumed
  summary: Otherwise their MW would deliver this one too.
  for: unit
  when: several_tranches()
  require: >
    initial_capacity_existing_mw >= min(t.initial_capacity_existing_mw for t in unit_rows.members) + built_before()
  message: >
    {built_before()} MW of other tranches was commissioned by {qualified_on}, when this one
    qualified. Its existing quantity, {initial_capacity_existing_mw} MW, must include that.
  examples:
    - given: {<<: *b, initial_capacity_existing_mw: 35}
      with: {unit: [&built {unit_id: U, initial_capacity_existing_mw: 5, commissioned_on: 2019-03-01, tranche_standing_mw: 30}]}
      expect: pass
    - {given: {<<: *b, initial_capacity_existing_mw: 34}, with: {unit: [*built]}, expect: fail}

- id: tranches-built-before
  title: Tranches commissioned before this one qualified
  cite: *g315
  basis: derived
  summary: What stands of them.
  for: unit
  function: built_before
  formula: sum(t.tranche_standing_mw for t in unit_rows.others if not unbuilt_then(t.commissioned_on))
  examples:
    - {given: *b, with: {unit: [*built, *built, {<<: *built, commissioned_on: null}]}, expect: 60}

- id: tranches-distinct
  title: Tranches can be put in order
  cite: *g315
  basis: derived
  summary: Two tranches cannot share both a date of qualification and a total.
  for: unit
  when: given(tranche_id)
  require: >
    all(t.qualified_on != qualified_on or t.initial_capacity_total_mw != initial_capacity_total_mw
    for t in unit_rows.others)
  message: >
    Another tranche of {unit_id} also qualified on {qualified_on} with a total of
    {initial_capacity_total_mw} MW. A later tranche's total includes the earlier ones.
  examples:
    - given: &fifty {<<: *b, initial_capacity_total_mw: 50}
      with: {unit: [{<<: *fifty, initial_capacity_total_mw: 30}, {<<: *fifty, qualified_on: 2018-03-01}]}
      expect: pass
    - {given: *fifty, with: {unit: [*fifty, {<<: *fifty, qualified_on: 2018-03-01}]}, expect: fail}

- id: tranches-one-commissioned
  title: Tranches agree on the commissioned capacity
  cite: *g315
  basis: derived
  summary: Commissioned capacity belongs to the whole unit, so the tranches that state it must agree.
  for: unit
  when: given(tranche_id) and given(commissioned_mw)
  require: >
    all(t.commissioned_mw == commissioned_mw for t in unit_rows.others if given(t.commissioned_mw))
  message: >
    This tranche gives {commissioned_mw} MW commissioned and another gives a different figure.
    State the whole unit's, on one row or alike on all.
  examples:
    - {given: &stated {<<: *b, commissioned_mw: 45}, with: {unit: [*stated, *b]}, expect: pass}
    - {given: *stated, with: {unit: [*stated, {<<: *b, commissioned_mw: 30}]}, expect: fail}
    - {given: *b, expect: not_applicable}

- id: tranches-in-order
  title: Earlier tranches were commissioned first
  cite: *g315
  basis: assumed
  summary: A tranche that goes ahead of an earlier one takes the unit's capacity before it does.
  for: unit
  when: delivery_due and several_tranches() and given(commissioned_on)
  require: >
    all(given(t.commissioned_on) and t.commissioned_on <= commissioned_on for t in unit_rows.others
    if qualified_first(t.qualified_on, t.initial_capacity_total_mw) and t.tranche_standing_mw > 0)
  severity: query
  field: commissioned_on
  message: >
    This tranche was commissioned ahead of an earlier one of {unit_id}, so the unit's capacity goes
    to it first. Check the dates.
  examples:
    - given: &dated {<<: *b, delivery_due: yes, commissioned_on: 2020-06-01}
      with: {unit: [&a {unit_id: U, qualified_on: 2018-03-01, commissioned_on: 2020-06-01, tranche_standing_mw: 1}]}
      expect: pass
    - {given: *dated, with: {unit: [*a, {<<: *a, commissioned_on: null}]}, expect: query}
    - {given: *dated, with: {unit: [{<<: *a, commissioned_on: null, tranche_standing_mw: 0}]}, expect: pass}
    - {given: *dated, expect: not_applicable}

- id: commissioned-after-qualified
  title: A tranche is commissioned after it qualifies
  cite: *g315
  basis: derived
  summary: Capacity that was already commissioned is existing, and not new.
  for: unit
  when: several_tranches() and given(commissioned_on)
  require: commissioned_on >= qualified_on
  message: It is commissioned on {commissioned_on}, before it qualified on {qualified_on}.
  examples:
    - {given: {<<: *b, commissioned_on: 2019-03-01}, with: {unit: [*a]}, expect: pass}
    - {given: {<<: *b, commissioned_on: 2019-02-28}, with: {unit: [*a]}, expect: fail}
    - {given: *dated, expect: not_applicable}

- id: tranche-loss-within-size
  title: A tranche loses no more than it had
  cite: *g315
  basis: derived
  summary: What is withdrawn is a part of the tranche.
  for: unit
  when: given(tranche_standing_mw)
  require: tranche_standing_mw >= 0
  message: >
    {tranche_lost_mw} MW is withdrawn from a tranche of {tranche_standing_mw + tranche_lost_mw} MW.
  examples:
    - {given: {tranche_id: A, tranche_standing_mw: 0}, expect: pass}
    - {given: {tranche_id: A, tranche_standing_mw: -1}, expect: fail}

- id: unqualified-used
  title: Capacity that never qualified is taken off
  cite: {document: cmc, clause: G.3.1.5(c)}
  basis: source
  summary: The clause takes it off only where there is more than one tranche.
  for: unit
  when: given(unqualified_mw) and unqualified_mw > 0
  require: several_tranches()
  severity: query
  field: unqualified_mw
  message: The {unqualified_mw} MW that never qualified is not used, since the unit has one tranche.
  examples:
    - {given: {<<: *b, unqualified_mw: 1}, with: {unit: [*a]}, expect: pass}
    - {given: {unqualified_mw: 1}, expect: query}
    - {given: {unqualified_mw: 0}, expect: not_applicable}

- id: tranches-of-one-unit
  title: The tranches describe one unit
  cite: {document: cmc, clause: G.3.1.5}
  basis: derived
  summary: A unit has one class, and is in one reservoir, aggregated unit and Capacity Market Unit.
  for: unit
  when: several_tranches()
  require: >
    distinct(t.technology_class for t in unit_rows.members) == 1
    and distinct(t.cmu_id for t in unit_rows.members if given(t.cmu_id)) <= 1
    and distinct(t.aggregated_unit_id for t in unit_rows.members if given(t.aggregated_unit_id)) <= 1
    and distinct(t.reservoir_id for t in unit_rows.members if given(t.reservoir_id)) <= 1
  field: tranche_id
  message: The rows of {unit_id} differ in class, CMU, aggregated unit or reservoir. Write them alike.
  examples:
    - given: &whole {unit_id: U, tranche_id: A, technology_class: hydro, cmu_id: C, aggregated_unit_id: G, reservoir_id: R}
      with: {unit: [&second {<<: *whole, tranche_id: B}]}
      expect: pass
    - {given: *whole, with: {unit: [{<<: *second, technology_class: wind}]}, expect: fail}
    - {given: *whole, with: {unit: [{<<: *second, cmu_id: D}]}, expect: fail}
    - {given: *whole, with: {unit: [{<<: *second, aggregated_unit_id: H}]}, expect: fail}
    - {given: *whole, with: {unit: [{<<: *second, reservoir_id: S}]}, expect: fail}
    - given: &bare {unit_id: U, tranche_id: A, technology_class: hydro}
      with: {unit: [{<<: *bare, tranche_id: B}]}
      expect: pass

- id: tranches-run-hours
  title: A run-hour limit is stated on every tranche
  cite: {document: cmc, clause: G.3.1.5}
  basis: assumed
  summary: A limit may be lifted between auctions, so a blank is queried and does not fail.
  for: unit
  when: several_tranches() and not given(run_hour_limit_h)
  require: not any(given(t.run_hour_limit_h) for t in unit_rows.members)
  severity: query
  field: run_hour_limit_h
  message: Another tranche of {unit_id} has a run-hour limit. This one is taken to have none.
  examples:
    - {given: *bare, with: {unit: [{<<: *bare, tranche_id: B, run_hour_limit_h: 500}]}, expect: query}
    - {given: *bare, with: {unit: [{<<: *bare, tranche_id: B}]}, expect: pass}
    - {given: {<<: *bare, run_hour_limit_h: 500}, with: {unit: [{<<: *bare, tranche_id: B}]}, expect: not_applicable}
