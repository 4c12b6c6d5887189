- id: derated-physical
  title: De-rated physical capacity
  cite: &quoted {document: mod-06-19}
  basis: source
  summary: The Operational capacity of each component, times its factor.
  for: cmu
  when: any(given(c.physical_mw) for c in members)
  figure: derated_physical_mw
  formula: sum(c.physical_mw * c.derating_factor for c in members if c.counted)
  examples:
    - with: {component: [{physical_mw: 10, derating_factor: 0.9}, {physical_mw: 5, derating_factor: 0.8}]}
      expect: 13
    - {with: {component: [{physical_mw: 10, derating_factor: 0.9}, {}]}, expect: missing_input}
    - {with: {component: [{physical_mw: 10, derating_factor: 0.9}, {counted: no}]}, expect: 9}

- id: obligations-stated
  title: Rows that state the obligation
  cite: *quoted
  basis: derived
  summary: The obligation belongs to the CMU, so one row is enough.
  for: cmu
  when: given(derated_physical_mw)
  figure: obligation_stated
  formula: any(given(c.obligation_mw) for c in members)
  examples:
    - {given: {derated_physical_mw: 9}, with: {component: [{obligation_mw: 10}, {}]}, expect: true}

- id: proportion-delivered
  title: Share of the obligation delivered
  cite: *quoted
  basis: source
  summary: De-rated physical capacity over the Capacity Obligation.
  for: cmu
  when: given(derated_physical_mw)
  figure: proportion_delivered
  percent: true
  formula: >
    derated_physical_mw
    / only(c.obligation_mw for c in members if given(c.obligation_mw) or not obligation_stated)
  examples:
    - {given: {derated_physical_mw: 9}, with: {component: [{obligation_mw: 10}, {}]}, expect: 0.9}
    - {given: {derated_physical_mw: 9}, expect: missing_input}

- id: substantial-completion
  title: Substantial Completion is reached
  cite: *quoted
  basis: source
  summary: De-rated physical capacity must be at least 90% of the obligation.
  for: cmu
  when: given(proportion_delivered)
  require: proportion_delivered >= substantial_completion_share
  message: >
    {derated_physical_mw} de-rated MW is {proportion_delivered * 100}% of the obligation.
    Substantial Completion needs {substantial_completion_share * 100}%.
  examples:
    - {given: {proportion_delivered: 0.9}, expect: pass}
    - {given: {proportion_delivered: 0.89999}, expect: fail}

- id: obligation-plausible
  title: The obligation is within the CMU's connection
  cite: {document: rules}
  basis: assumed
  summary: More than its whole connection usually means kW for MW.
  for: component
  when: given(obligation_mw) and given(connection_mw) and not opted_out
  require: obligation_mw <= cmu.total_connection_mw
  severity: query
  message: The obligation is {obligation_mw} MW, on a connection of {cmu.total_connection_mw} MW. Check both.
  examples:
    - {given: &obliged {cmu_id: C, connection_mw: 48, obligation_mw: 48}, expect: pass}
    - {given: {<<: *obliged, obligation_mw: 45600}, expect: query}
    - {given: {<<: *obliged, obligation_mw: null}, expect: not_applicable}

- id: delivery-plausible
  title: Delivery is near the obligation
  cite: {document: rules}
  basis: assumed
  summary: Far more usually means a slip in the obligation, or kW for MW.
  for: cmu
  when: given(proportion_delivered)
  require: proportion_delivered <= implausible_delivery_multiple
  severity: query
  message: "{proportion_delivered * 100}% of the obligation is delivered. Check the obligation and the physical capacity."
  examples:
    - {given: {proportion_delivered: 2}, expect: pass}
    - {given: {proportion_delivered: 2.001}, expect: query}

- id: obligation-of-whole-cmu
  title: The obligation is that of the whole CMU
  cite: {document: rules}
  basis: assumed
  summary: One that equals each component's own de-rated capacity was probably stated for each, and would count only once.
  for: cmu
  when: given(derated_physical_mw) and count(c for c in members if c.counted and given(c.obligation_mw)) > 1
  require: any(c.obligation_mw != c.derated_mw for c in members if c.counted)
  severity: query
  message: The obligation equals the de-rated capacity of each component. State the obligation of the whole CMU.
  examples:
    - {given: &physical {derated_physical_mw: 1}, with: {component: [&own {obligation_mw: 5, derated_mw: 5}, *own]}, expect: query}
    - {given: *physical, with: {component: [*own, {<<: *own, derated_mw: 1}]}, expect: pass}
    - {given: *physical, with: {component: [*own, {<<: *own, counted: no}]}, expect: not_applicable}
