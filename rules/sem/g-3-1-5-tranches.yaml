# The clause lists the adjustments and gives no method. This one is a reconstruction.
- id: tranche-order
  title: Another tranche qualified first
  cite: &g315 {document: cmc, clause: G.3.1.5}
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

- id: tranche-ahead
  title: Another tranche was commissioned in between
  cite: {document: cmc, clause: G.3.1.5}
  basis: assumed
  summary: >
    It was commissioned after this one qualified, and before this one was commissioned. One that
    was built earlier is in the existing quantity already.
  for: unit
  function: built_between
  takes: {built: date, first: boolean}
  formula: >
    given(built) and built > qualified_on
    and (not given(commissioned_on) or built < commissioned_on or (built == commissioned_on and first))
  examples:
    - given: &between {qualified_on: 2019-03-01, commissioned_on: 2021-06-01, built: 2020-06-01, first: no}
      expect: true
    - {given: {<<: *between, commissioned_on: null}, expect: true}
    - {given: {<<: *between, built: null}, expect: false}
    - {given: {<<: *between, built: 2019-03-01}, expect: false}
    - {given: {<<: *between, built: 2021-06-01}, expect: false}
    - {given: {<<: *between, built: 2021-06-01, first: yes}, expect: true}
    - {given: {<<: *between, built: 2022-06-01, first: yes}, expect: false}

- id: current-row
  title: The row stands for the unit
  cite: *g315
  basis: derived
  summary: A unit with tranches counts once in its groups, as it stood when it last qualified.
  for: unit
  figure: is_current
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

- id: tranche-lost
  title: Capacity that the tranche has lost
  cite: *g315
  basis: assumed
  summary: The Initial Capacity that went unallocated, or was terminated or reduced.
  for: unit
  when: given(tranche_id)
  figure: tranche_lost_mw
  formula: withdrawn_initial_mw if given(withdrawn_initial_mw) else 0
  examples:
    - {given: {tranche_id: A, withdrawn_initial_mw: 10}, expect: 10}
    - {given: {tranche_id: A}, expect: 0}

- id: tranche-standing
  title: Capacity that the tranche still stands for
  cite: *g315
  basis: assumed
  summary: Its own Initial Capacity, less what it has lost.
  for: unit
  when: given(tranche_id)
  figure: tranche_standing_mw
  formula: tranche_initial_mw - tranche_lost_mw
  examples:
    - {given: {tranche_id: A, tranche_initial_mw: 30, withdrawn_initial_mw: 10}, expect: 20}

- id: tranche-existing-growth
  title: Growth of the existing quantity
  cite: *g315
  basis: assumed
  summary: The other tranches commissioned since this one qualified, and ahead of it.
  for: unit
  when: delivery_due and given(tranche_id)
  figure: existing_growth_mw
  formula: >
    sum(t.tranche_standing_mw for t in unit_rows.others if built_between(t.commissioned_on,
    qualified_first(t.qualified_on, t.initial_capacity_total_mw)))
  examples:
    - given: &b {unit_id: U, tranche_id: B, qualified_on: 2019-03-01, delivery_due: yes}
      with:
        unit:
          - &a {unit_id: U, qualified_on: 2018-03-01, commissioned_on: 2020-06-01,
                tranche_standing_mw: 30, tranche_lost_mw: 0}
          - {<<: *a, tranche_standing_mw: 5}
          - {<<: *a, commissioned_on: 2019-01-01}
      expect: 35
    - {given: {delivery_due: yes}, expect: not_applicable}

- id: tranche-total-change
  title: Change in the total quantity
  cite: *g315
  basis: assumed
  summary: >
    The total sheds what earlier tranches have lost since this one qualified. It gains any later
    tranche that was commissioned ahead of this one, as the existing quantity does.
  for: unit
  when: delivery_due and given(tranche_id)
  figure: total_change_mw
  formula: >
    sum((-t.tranche_lost_mw if t.tranche_lost_mw > 0 and t.withdrawn_on > qualified_on else 0)
    if qualified_first(t.qualified_on, t.initial_capacity_total_mw)
    else (t.tranche_standing_mw if built_between(t.commissioned_on, false) else 0)
    for t in unit_rows.others)
  examples:
    - given: *b
      with:
        unit:
          - *a
          - {<<: *a, tranche_lost_mw: 0.5, withdrawn_on: 2019-09-01}
          - {<<: *a, tranche_lost_mw: 7, withdrawn_on: 2019-03-01}
      expect: -0.5
    - given: *b
      with: {unit: [{<<: *a, qualified_on: 2020-01-01}, {<<: *a, qualified_on: 2020-01-01, commissioned_on: null}]}
      expect: 30
    - {given: {delivery_due: yes}, expect: not_applicable}

- id: tranche-adjustment
  title: Adjustment for tranches
  cite: *g315
  basis: source
  summary: A unit with one tranche needs none.
  for: unit
  function: for_tranches
  takes: {adjustment_mw: MW}
  formula: adjustment_mw if given(tranche_id) else 0
  examples:
    - {given: {tranche_id: B, adjustment_mw: 30}, expect: 30}
    - {expect: 0}

- id: counted-commissioned
  title: Commissioned capacity that counts
  cite: *g315
  basis: source
  summary: Grid Code Commissioned Capacity, less any increase that never qualified.
  for: unit
  when: delivery_due
  figure: counted_commissioned_mw
  formula: max(0, commissioned_mw - unqualified_mw) if given(unqualified_mw) else commissioned_mw
  examples:
    - {given: {delivery_due: yes, commissioned_mw: 50, unqualified_mw: 5}, expect: 45}
    - {given: {delivery_due: yes, commissioned_mw: 4, unqualified_mw: 5}, expect: 0}
    - {given: {delivery_due: yes, commissioned_mw: 50}, expect: 50}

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
    - {given: *fifty, with: {unit: [*fifty, *a]}, expect: fail}

- id: tranches-one-commissioned
  title: Tranches agree on the commissioned capacity
  cite: *g315
  basis: derived
  summary: Commissioned capacity belongs to the whole unit, so every tranche states the same.
  for: unit
  when: given(tranche_id) and given(commissioned_mw)
  require: >
    all(t.commissioned_mw == commissioned_mw for t in unit_rows.others if given(t.commissioned_mw))
  message: >
    This tranche gives {commissioned_mw} MW commissioned and another gives a different figure.
    State the whole unit's on each row.
  examples:
    - {given: &built {<<: *b, commissioned_mw: 45}, with: {unit: [*built, *a]}, expect: pass}
    - {given: *built, with: {unit: [*built, {<<: *a, commissioned_mw: 30}]}, expect: fail}
    - {given: *b, expect: not_applicable}

- id: tranches-in-order
  title: Earlier tranches were commissioned first
  cite: *g315
  basis: assumed
  summary: >
    An earlier tranche that is not yet built stays in this one's total, so this one is measured
    against both. The clause leaves that case to the operators.
  for: unit
  when: given(tranche_id) and delivery_due
  require: >
    all(given(t.commissioned_on) and (not given(commissioned_on) or t.commissioned_on <= commissioned_on)
    for t in unit_rows.others
    if qualified_first(t.qualified_on, t.initial_capacity_total_mw) and t.tranche_standing_mw > 0)
  severity: warning
  field: commissioned_on
  message: >
    An earlier tranche of {unit_id} was not commissioned ahead of this one, so this one is measured
    against the capacity of both. Check commissioned_on.
  examples:
    - {given: {<<: *b, commissioned_on: 2020-06-01}, with: {unit: [*a]}, expect: pass}
    - {given: {<<: *b, commissioned_on: 2020-05-01}, with: {unit: [*a]}, expect: warn}
    - {given: *b, with: {unit: [*a, {<<: *a, commissioned_on: null, tranche_standing_mw: 1}]}, expect: warn}
    - {given: *b, with: {unit: [*a, {<<: *a, commissioned_on: null, tranche_standing_mw: 0}]}, expect: pass}
    - {given: {delivery_due: yes}, expect: not_applicable}

- id: tranche-loss-within-size
  title: A tranche loses no more than it had
  cite: *g315
  basis: derived
  summary: What is withdrawn is a part of the tranche.
  for: unit
  when: given(tranche_id)
  require: tranche_standing_mw >= 0
  message: >
    {tranche_lost_mw} MW is withdrawn from a tranche of {tranche_standing_mw + tranche_lost_mw} MW.
  examples:
    - {given: {tranche_id: A, tranche_standing_mw: 0}, expect: pass}
    - {given: {tranche_id: A, tranche_standing_mw: -1}, expect: fail}
