# The clause lists the adjustments and gives no method. This one is a reconstruction: tranches stack
# in the order in which they are commissioned, and each is measured on its own step of the stack.
- id: several-tranches
  title: The unit has more than one tranche
  cite: &g315 {document: cmc, clause: G.3.1.5}
  basis: source
  summary: The clause applies only then.
  for: unit
  function: several_tranches
  formula: given(tranche_id) and count(unit_rows.members) > 1
  examples:
    - {given: &b {unit_id: U, tranche_id: B, qualified_on: 2019-03-01}, with: {unit: [{unit_id: U}]}, expect: true}
    - {given: *b, expect: false}

- id: tranche-lost
  title: Capacity that the tranche has lost
  cite: *g315
  basis: assumed
  summary: The Initial Capacity that went unallocated, or was terminated or reduced.
  for: unit
  when: given(withdrawn_initial_mw) or given(tranche_initial_mw) or several_tranches()
  figure: tranche_lost_mw
  formula: withdrawn_initial_mw if given(withdrawn_initial_mw) else 0
  examples:
    - {given: {withdrawn_initial_mw: 10}, expect: 10}
    - {given: {tranche_initial_mw: 30}, expect: 0}
    - {given: *b, expect: not_applicable}

- id: tranche-standing
  title: Capacity that the tranche still stands for
  cite: *g315
  basis: assumed
  summary: Its own quantity, less what it has lost. A single tranche has all the new capacity.
  for: unit
  when: given(tranche_lost_mw)
  figure: tranche_standing_mw
  formula: >
    (tranche_initial_mw if given(tranche_initial_mw) or several_tranches()
    else initial_capacity_total_mw - initial_capacity_existing_mw) - tranche_lost_mw
  examples:
    - {given: {tranche_initial_mw: 30, withdrawn_initial_mw: 10}, expect: 20}
    - {given: {initial_capacity_existing_mw: 5, initial_capacity_total_mw: 30, withdrawn_initial_mw: 10}, expect: 15}

- id: all-lost
  title: The tranche has lost all that it had
  cite: *g315
  basis: derived
  summary: Nothing is then owed.
  for: unit
  function: all_lost
  formula: given(tranche_lost_mw) and tranche_lost_mw > 0 and tranche_standing_mw <= 0
  examples:
    - {given: {tranche_lost_mw: 1, tranche_standing_mw: 0}, expect: true}
    - {given: {tranche_lost_mw: 1, tranche_standing_mw: 1}, expect: false}
    - {given: {tranche_lost_mw: 0, tranche_standing_mw: 0}, expect: false}

- id: tranche-order
  title: Another tranche qualified first
  cite: *g315
  basis: derived
  summary: >
    Of two that qualified on one day, the first has the smaller total: the second includes it.
  for: unit
  function: qualified_first
  takes: {day: date, total_mw: MW}
  formula: day < qualified_on or (day == qualified_on and total_mw < initial_capacity_total_mw)
  examples:
    - given: &second {qualified_on: 2019-03-01, initial_capacity_total_mw: 50, day: 2018-03-01, total_mw: 60}
      expect: true
    - {given: {<<: *second, day: 2019-03-01, total_mw: 30}, expect: true}
    - {given: {<<: *second, day: 2019-03-01, total_mw: 50}, expect: false}
    - {given: {<<: *second, day: 2020-03-01, total_mw: 30}, expect: false}

- id: tranche-unbuilt
  title: Another tranche was not yet commissioned when this one qualified
  cite: *g315
  basis: derived
  summary: One that was is in this one's existing quantity already.
  for: unit
  function: unbuilt_then
  takes: {built: date}
  formula: not given(built) or built > qualified_on
  examples:
    - {given: {<<: *b, built: 2019-03-02}, expect: true}
    - {given: {<<: *b, built: 2019-03-01}, expect: false}
    - {given: *b, expect: true}

- id: tranche-ahead
  title: Another tranche comes in between
  cite: *g315
  basis: assumed
  summary: >
    It is ahead of this one, and was unbuilt when this one qualified. The order is by date of
    commissioning, then the undated ones; ties go by order of qualification.
  for: unit
  function: built_between
  takes: {built: date, first: boolean}
  formula: >
    unbuilt_then(built) and (
    (first if built == commissioned_on else built < commissioned_on) if given(built) and given(commissioned_on)
    else given(built) or (first and not given(commissioned_on)))
  examples:
    - {given: &between {<<: *b, commissioned_on: 2021-06-01, built: 2020-06-01, first: no}, expect: true}
    - {given: {<<: *between, built: 2019-03-01}, expect: false}
    - {given: {<<: *between, built: 2021-06-01}, expect: false}
    - {given: {<<: *between, built: 2021-06-01, first: yes}, expect: true}
    - {given: {<<: *between, commissioned_on: null}, expect: true}
    - {given: {<<: *between, built: null, first: yes}, expect: false}
    - {given: {<<: *between, built: null, commissioned_on: null, first: yes}, expect: true}
    - {given: {<<: *between, built: null, commissioned_on: null}, expect: false}

- id: tranche-existing-growth
  title: Growth of the existing quantity
  cite: {document: cmc, clause: G.3.1.5(a)}
  basis: assumed
  summary: What stands of each tranche that comes in between.
  for: unit
  when: delivery_due and given(tranche_id)
  figure: existing_growth_mw
  formula: >
    sum(t.tranche_standing_mw for t in unit_rows.others
    if built_between(t.commissioned_on, qualified_first(t.qualified_on, t.initial_capacity_total_mw)))
  examples:
    - given: {<<: *b, delivery_due: yes}
      with:
        unit:
          - &a {unit_id: U, qualified_on: 2018-03-01, commissioned_on: 2020-06-01, tranche_standing_mw: 30, tranche_lost_mw: 0}
          - {<<: *a, tranche_standing_mw: 5}
          - {<<: *a, commissioned_on: 2019-01-01}
      expect: 35
    - {given: {delivery_due: yes}, expect: not_applicable}

- id: tranches-in-total
  title: Earlier tranches within this one's total
  cite: *g315
  basis: assumed
  summary: Those that had qualified and were unbuilt, as they stood when this one qualified.
  for: unit
  when: given(tranche_id)
  figure: earlier_tranches_mw
  formula: >
    sum(t.tranche_standing_mw + (t.tranche_lost_mw if t.tranche_lost_mw > 0 and t.withdrawn_on > qualified_on else 0)
    for t in unit_rows.others
    if qualified_first(t.qualified_on, t.initial_capacity_total_mw) and unbuilt_then(t.commissioned_on))
  examples:
    - given: *b
      with:
        unit:
          - *a
          - {<<: *a, tranche_lost_mw: 0.5, withdrawn_on: 2019-09-01}
          - {<<: *a, tranche_lost_mw: 7, withdrawn_on: 2019-03-01}
          - {<<: *a, qualified_on: 2020-01-01}
      expect: 90.5

- id: tranche-total-change
  title: Change in the total quantity
  cite: {document: cmc, clause: G.3.1.5(b)}
  basis: assumed
  summary: The total gives up the earlier tranches, and takes on those that come in between.
  for: unit
  when: delivery_due and given(tranche_id)
  figure: total_change_mw
  formula: existing_growth_mw - earlier_tranches_mw
  examples:
    - {given: {<<: *b, delivery_due: yes, existing_growth_mw: 20, earlier_tranches_mw: 30}, expect: -10}
    - {given: {delivery_due: yes}, expect: not_applicable}

- id: tranche-adjustment
  title: Adjustment for tranches
  cite: *g315
  basis: derived
  summary: Where it does not apply, it is nothing.
  for: unit
  function: for_tranches
  takes: {adjustment_mw: MW}
  formula: adjustment_mw if given(adjustment_mw) else 0
  examples:
    - {given: {adjustment_mw: 30}, expect: 30}
    - {expect: 0}

- id: counted-commissioned
  title: Commissioned capacity that counts
  cite: {document: cmc, clause: G.3.1.5(c)}
  basis: source
  summary: With more than one tranche, any increase that never qualified is taken off.
  for: unit
  when: delivery_due
  figure: counted_commissioned_mw
  formula: >
    max(0, commissioned_mw - unqualified_mw) if given(unqualified_mw) and several_tranches()
    else commissioned_mw
  examples:
    - {given: &more {<<: *b, delivery_due: yes, commissioned_mw: 50, unqualified_mw: 5}, with: {unit: [*a]}, expect: 45}
    - {given: {<<: *more, commissioned_mw: 4}, with: {unit: [*a]}, expect: 0}
    - {given: *more, expect: 50}

- id: current-row
  title: The row stands for the unit
  cite: *g315
  basis: derived
  summary: A unit with tranches counts once in its groups, as it stood when it last qualified.
  for: unit
  figure: is_current
  label: Latest tranche
  formula: >
    not given(tranche_id)
    or all(qualified_first(t.qualified_on, t.initial_capacity_total_mw) for t in unit_rows.others)
  examples:
    - {expect: true}
    - given: {unit_id: U, tranche_id: B, qualified_on: 2019-03-01}
      with: {unit: [{unit_id: U, qualified_on: 2018-03-01}, {unit_id: U, qualified_on: 2020-03-01}]}
      expect: false
    - given: {unit_id: U, tranche_id: B, qualified_on: 2019-03-01}
      with: {unit: [{unit_id: U, qualified_on: 2018-03-01}]}
      expect: true
