- id: awarded-existing-within-total
  title: Awarded existing capacity is within the award
  cite: {document: mod-06-19, clause: Glossary}
  basis: derived
  summary: Awarded Existing Capacity is a part of Awarded Capacity.
  for: unit
  when: given(awarded_mw) and given(awarded_existing_mw)
  require: awarded_existing_mw <= awarded_mw
  message: >
    Awarded Existing Capacity is {awarded_existing_mw} MW. It can be at most the whole award,
    {awarded_mw} MW.
  examples:
    - {given: {awarded_existing_mw: 20, awarded_mw: 20}, expect: pass}
    - {given: {awarded_existing_mw: 21, awarded_mw: 20}, expect: fail}
    - {given: {awarded_mw: 20}, expect: not_applicable}

- id: awarded-existing-exists
  title: Awarded existing capacity exists
  cite: &glossary {document: mod-06-19, clause: Glossary}
  basis: derived
  summary: A wholly new unit had no Existing Capacity at the time of its auction.
  for: unit
  when: given(awarded_existing_mw) and awarded_existing_mw > 0
  require: initial_capacity_existing_mw > 0
  field: awarded_existing_mw
  message: >
    Awarded Existing Capacity is {awarded_existing_mw} MW, but the unit has no existing capacity.
  examples:
    - {given: {awarded_existing_mw: 1, initial_capacity_existing_mw: 1}, expect: pass}
    - {given: {awarded_existing_mw: 1, initial_capacity_existing_mw: 0}, expect: fail}
    - {given: {awarded_existing_mw: 0}, expect: not_applicable}

- id: award-within-qualified
  title: The award is within what qualified
  cite: *glossary
  basis: derived
  summary: An excess is queried and does not fail, since a secondary trade may explain it.
  for: unit
  when: given(awarded_mw)
  require: awarded_mw <= gross_derated_total_mw
  severity: query
  message: >
    {awarded_mw} MW is awarded, and {gross_derated_total_mw} MW qualified. Check the award, unless a
    secondary trade explains it.
  examples:
    - {given: {awarded_mw: 89, gross_derated_total_mw: 89}, expect: pass}
    - {given: {awarded_mw: 89.001, gross_derated_total_mw: 89}, expect: query}

- id: award-within-granted
  title: The new award is within what the round granted
  cite: *glossary
  basis: derived
  summary: The operator may have refused new capacity that the figures alone would allow.
  for: unit
  when: given(held_new_mw) and not several_tranches() and given(awarded_new_mw)
  stage: delivery
  # Neither figure is known to be the right one, so nothing stands until the operator says.
  require: >
    true if awarded_new_mw <= held_new_mw
    else unknown('more new capacity is awarded than qualified, so the operator must confirm the award')
  field: awarded_mw
  message: More new capacity is awarded than qualified.
  examples:
    - {given: {awarded_new_mw: 20, held_new_mw: 20}, expect: pass}
    - {given: {awarded_new_mw: 20.001, held_new_mw: 20}, expect: missing_input}
    - {given: {awarded_new_mw: 20}, expect: not_applicable}
    - {given: {held_new_mw: 20}, expect: not_applicable}

- id: commissioned-plausible
  title: Commissioned capacity is near what qualified
  cite: {document: cmc}
  basis: derived
  summary: Far more usually means kW for MW, or a year.
  for: unit
  when: given(commissioned_mw) and is_current
  require: commissioned_mw <= initial_capacity_total_mw * implausible_commissioned_multiple
  severity: query
  message: >
    {commissioned_mw} MW is commissioned, against an Initial Capacity of
    {initial_capacity_total_mw} MW. Check the figure and its unit.
  examples:
    - {given: {commissioned_mw: 200, initial_capacity_total_mw: 100}, expect: pass}
    - {given: {commissioned_mw: 201, initial_capacity_total_mw: 100}, expect: query}
    - {expect: not_applicable}

- id: awarded-existing-qualified
  title: Awarded Existing Capacity is within what qualified
  cite: {document: mod-06-19, clause: Glossary}
  basis: derived
  summary: Whatever is called existing need not be delivered. A secondary trade may explain an excess.
  for: unit
  when: given(awarded_existing_mw) and initial_capacity_existing_mw > 0
  require: awarded_existing_mw <= gross_derated_existing_mw
  severity: query
  message: >
    {awarded_existing_mw} MW is awarded as existing, and {gross_derated_existing_mw} MW qualifies as
    existing. The excess is not held to any milestone.
  examples:
    - {given: &held {initial_capacity_existing_mw: 1, awarded_existing_mw: 0.9, gross_derated_existing_mw: 0.9}, expect: pass}
    - {given: {<<: *held, awarded_existing_mw: 0.901}, expect: query}
    - {given: {<<: *held, initial_capacity_existing_mw: 0}, expect: not_applicable}

- id: award-fills-existing-first
  title: New capacity is awarded only once the existing capacity is
  cite: {document: cmc}
  basis: assumed
  summary: An award that leaves out the existing part would let existing plant deliver the new capacity.
  for: unit
  when: given(awarded_mw) and given(awarded_existing_mw) and awarded_mw > awarded_existing_mw and not several_tranches()
  require: awarded_existing_mw >= gross_derated_existing_mw
  severity: query
  field: awarded_existing_mw
  message: >
    {awarded_existing_mw} MW of the award is existing, and {gross_derated_existing_mw} MW qualifies as
    existing. Check that the award is stated whole, with its existing and its new capacity.
  examples:
    - {given: &whole {awarded_mw: 90, awarded_existing_mw: 45, gross_derated_existing_mw: 45}, expect: pass}
    - {given: {<<: *whole, awarded_existing_mw: 0}, expect: query}
    - {given: {<<: *whole, awarded_mw: 40, awarded_existing_mw: 40}, expect: not_applicable}
    - {given: {<<: *whole, awarded_existing_mw: null}, expect: not_applicable}

- id: commissioned-capacity-stated
  title: A unit that is commissioned states its capacity
  cite: {document: cmc}
  basis: assumed
  summary: With a date or an on-time and no capacity, delivery would go untested.
  for: unit
  when: (given(commissioned_on) or given(commissioned_max_on_time_h)) and not several_tranches()
  require: given(commissioned_mw)
  severity: query
  field: commissioned_mw
  message: The unit has a date or an on-time of commissioning, and its commissioned capacity is blank. State it.
  examples:
    - {given: {commissioned_on: 2030-01-01, commissioned_mw: 1}, expect: pass}
    - {given: {commissioned_on: 2030-01-01}, expect: query}
    - {given: {commissioned_max_on_time_h: 20}, expect: query}
    - {expect: not_applicable}
