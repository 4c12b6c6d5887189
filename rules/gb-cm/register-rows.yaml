# How the rows of NESO's register stand for components. No clause governs this.
- id: lists-after-refurbishing
  title: The CMU lists its units as refurbished
  cite: &rules {document: rules}
  basis: derived
  summary: A refurbishing CMU lists each unit twice, before and after.
  for: cmu
  figure: refurbished
  formula: any(given(c.post_refurbishing_mw) for c in members)
  examples:
    - {with: {component: [{pre_refurbishing_mw: 1}, {post_refurbishing_mw: 1}]}, expect: true}
    - {with: {component: [{pre_refurbishing_mw: 1}]}, expect: false}

- id: row-counted
  title: Counted in the CMU
  cite: *rules
  basis: assumed
  summary: A unit listed before and after refurbishing counts once, as it will be after.
  for: component
  figure: counted
  formula: not given(pre_refurbishing_mw) or given(post_refurbishing_mw) or not cmu.refurbished
  examples:
    - {given: {cmu_id: C, pre_refurbishing_mw: 1, cmu.refurbished: yes}, expect: false}
    - {given: {cmu_id: C, pre_refurbishing_mw: 1}, expect: true}
    - {given: {cmu_id: C, pre_refurbishing_mw: 1, post_refurbishing_mw: 1}, expect: true}
    - {given: {cmu_id: C, cmu.refurbished: yes}, expect: true}

- id: row-opted-out
  title: The CMU has opted out
  cite: *rules
  basis: derived
  summary: It takes no part in the auction, so there is nothing to check.
  for: component
  figure: opted_out
  formula: given(opt_out_status) and opt_out_status == 'opt_out'
  examples:
    - {given: {opt_out_status: Opt-Out}, expect: true}
    - {given: {opt_out_status: Opt-In}, expect: false}
    - {expect: false}

- id: component-rows
  title: Rows that count for the component
  cite: *rules
  basis: derived
  summary: Counted so that a repeat can be found.
  for: component_rows
  figure: rows
  formula: count(c for c in members if c.counted and given(c.connection_mw))
  examples:
    - {with: {component: [&one {connection_mw: 1}, *one, {}, {<<: *one, counted: no}]}, expect: 2}

- id: component-listed-once
  title: The component is listed once
  cite: *rules
  basis: assumed
  summary: The published register repeats a few, so a repeat is queried and does not fail.
  for: component
  when: given(component_id) and given(connection_mw) and counted
  require: component_rows.rows == 1
  severity: query
  field: component_id
  message: "{component_id} is on {component_rows.rows} rows of {cmu_id}, and each is added to its capacity."
  examples:
    - {given: &named {cmu_id: C, component_id: A, connection_mw: 1}, with: {component: [*named]}, expect: query}
    - {given: *named, with: {component: [{<<: *named, cmu_id: D}]}, expect: pass}
    - {given: {<<: *named, counted: no}, expect: not_applicable}
    - {given: {<<: *named, connection_mw: null}, expect: not_applicable}

- id: physical-within-connection
  title: Physical capacity is within Connection Capacity
  cite: *rules
  basis: assumed
  summary: More than the connection can carry is usually a slip.
  for: component
  when: given(physical_mw) and given(connection_mw)
  require: physical_mw <= connection_mw
  severity: query
  message: "{physical_mw} MW of physical capacity stands on a connection of {connection_mw} MW. All of it is counted."
  examples:
    - {given: {physical_mw: 10, connection_mw: 10}, expect: pass}
    - {given: {physical_mw: 10.001, connection_mw: 10}, expect: query}
    - {given: {connection_mw: 10}, expect: not_applicable}

- id: connection-plausible
  title: The capacity is in MW
  cite: *rules
  basis: assumed
  summary: A size above that of any station in Great Britain was probably stated in kW.
  for: component
  when: given(connection_mw) and not opted_out
  require: connection_mw <= largest_component_mw
  severity: query
  message: The connection is {connection_mw} MW. Check that it is in MW, and not in kW.
  examples:
    - {given: {connection_mw: 4000}, expect: pass}
    - {given: {connection_mw: 4000.001}, expect: query}
    - {expect: not_applicable}

- id: unnamed-component-listed-once
  title: A component with no ID is listed once
  cite: *rules
  basis: assumed
  summary: Two rows of one size with no ID may be one component.
  for: component
  when: not given(component_id) and given(connection_mw) and counted
  require: not any(c.counted and given(c.connection_mw) and c.connection_mw == connection_mw for c in cmu.others)
  severity: query
  field: connection_mw
  message: Another row of {cmu_id} also has {connection_mw} MW, and each is added to its capacity. Give each its Component ID.
  examples:
    - {given: &unnamed {component_id: null, cmu_id: C, connection_mw: 0.6}, with: {component: [*unnamed]}, expect: query}
    - {given: *unnamed, with: {component: [*unnamed, {cmu_id: C, connection_mw: 0.7}]}, expect: query}
    - {given: *unnamed, with: {component: [{cmu_id: C, connection_mw: 0.7}, {cmu_id: C}]}, expect: pass}
    - {given: {<<: *unnamed, component_id: A}, with: {component: [*unnamed]}, expect: not_applicable}
