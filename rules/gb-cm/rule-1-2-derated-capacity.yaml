- id: derating-factor
  title: De-rating Factor
  cite: &rule {document: rules, clause: "1.2"}
  basis: reported
  summary: The factor for the auction and class. A row that opts out, or has no capacity at all, needs none.
  for: component
  when: >
    (given(connection_mw) or given(stated_derated_mw) or given(physical_mw)
    or given(pre_refurbishing_mw) or given(post_refurbishing_mw)) and not opted_out
  figure: derating_factor
  formula: factor(curve(auction if given(auction) else 'any auction', technology_class))
  examples:
    - {tables: invented, given: {technology_class: Combined Cycle Gas Turbine (CCGT), connection_mw: 5}, expect: 0.9}
    - {given: {technology_class: ccgt}, expect: not_applicable}
    - {given: {stated_derated_mw: 0, opt_out_status: opt_out}, expect: not_applicable}
    - table: &two |
        auction,technology_class,factor
        T-1,ccgt,0.9
        T-4,ccgt,0.8
      given: {auction: T-4, technology_class: ccgt, stated_derated_mw: 4}
      expect: 0.8
    - {table: *two, given: {technology_class: ccgt, connection_mw: 5}, expect: missing_input}

- id: derated
  title: De-rated Capacity
  cite: *rule
  basis: reported
  summary: Connection Capacity times the factor, to the nearest kW.
  for: component
  when: given(derating_factor)
  figure: derated_mw
  formula: round(connection_mw * derating_factor, 3)
  examples:
    - {given: {connection_mw: 45, derating_factor: 0.3702}, expect: 16.659}
    - {given: {connection_mw: 5, derating_factor: 0.9095}, expect: 4.548}

- id: stated-capacity
  title: De-rated Capacity as stated
  cite: *rule
  basis: derived
  summary: The register of CMUs has both refurbishing figures on one row, and the connection as it will be after.
  for: component
  function: stated_capacity
  formula: post_refurbishing_mw if given(post_refurbishing_mw) and not given(stated_derated_mw) else stated_derated_mw
  examples:
    - {given: {pre_refurbishing_mw: 7.237, post_refurbishing_mw: 7.53}, expect: 7.53}
    - {given: {stated_derated_mw: 7, post_refurbishing_mw: 7.53}, expect: 7}

- id: refurbishing-capacity
  title: The stated refurbishing capacity is right
  cite: *rule
  basis: derived
  summary: A row for before or for after is held to its own column.
  for: component
  when: given(derating_factor) and given(pre_refurbishing_mw) != given(post_refurbishing_mw)
  require: (pre_refurbishing_mw if given(pre_refurbishing_mw) else post_refurbishing_mw) == derated_mw
  message: >
    {pre_refurbishing_mw if given(pre_refurbishing_mw) else post_refurbishing_mw} MW is stated.
    {connection_mw} MW at a factor of {derating_factor} is {derated_mw} MW, the only figure accepted.
  examples:
    - {given: &before {derating_factor: 0.9, derated_mw: 9, pre_refurbishing_mw: 9}, expect: pass}
    - {given: {<<: *before, pre_refurbishing_mw: 8}, expect: fail}
    - {given: {<<: *before, pre_refurbishing_mw: null, post_refurbishing_mw: 10}, expect: fail}
    - {given: {<<: *before, post_refurbishing_mw: 9}, expect: not_applicable}

- id: cmu-total-agrees
  title: The CMU's total is right
  cite: *rule
  basis: derived
  summary: Some CMUs were de-rated and rounded as a whole, and the total then shared out.
  for: cmu
  when: all(given(c.connection_mw) and given(c.stated_derated_mw) and not c.opted_out for c in members)
  figure: total_agrees
  formula: >
    sum(c.stated_derated_mw for c in members)
    == round(sum(c.connection_mw * c.derating_factor for c in members), 3)
  examples:
    - with:
        component:
          - &half {connection_mw: 1.906, derating_factor: 0.9095, stated_derated_mw: 1.734}
          - {<<: *half, stated_derated_mw: 1.733}
      expect: true
    - {with: {component: [*half]}, expect: true}
    - {with: {component: [*half, *half]}, expect: false}
    - {with: {component: [*half, {connection_mw: 1}]}, expect: not_applicable}
    - {with: {component: [{connection_mw: 1, stated_derated_mw: 1, opt_out_status: opt_out}]}, expect: not_applicable}

- id: states-proven-dsr
  title: Whether the stated figure is a lower Proven DSR Capacity
  cite: *rule
  basis: derived
  summary: This describes rows of the register, and is not taken from the text of a rule.
  for: component
  function: states_proven_dsr
  formula: given(proven_dsr_mw) and stated_derated_mw == proven_dsr_mw < derated_mw
  examples:
    - {given: &proven {derated_mw: 4, stated_derated_mw: 3.5, proven_dsr_mw: 3.5}, expect: yes}
    - {given: {<<: *proven, stated_derated_mw: 3.4}, expect: no}
    - {given: {<<: *proven, derated_mw: 3.5}, expect: no}
    - {given: {<<: *proven, proven_dsr_mw: null}, expect: no}

- id: derated-capacity
  title: The stated De-rated Capacity is right
  cite: *rule
  basis: reported
  summary: >
    It must equal the computed figure. Being one kW out is only a warning where the CMU's total is right.
  for: component
  when: >
    given(derating_factor) and (given(stated_derated_mw) or given(pre_refurbishing_mw) == given(post_refurbishing_mw))
    and not (given(stated_derated_mw) and states_proven_dsr())
  require: stated_capacity() == derated_mw
  field: stated_derated_mw
  message: >
    {stated_capacity()} MW is stated. {connection_mw} MW at a factor of {derating_factor} is
    {derated_mw} MW, the only figure accepted.
  warn_when: given(stated_derated_mw) and abs(stated_derated_mw - derated_mw) <= rounding_allowance_mw and cmu.total_agrees
  warn_message: >
    {stated_derated_mw} MW is stated for {derated_mw} MW. The total of {cmu_id} is right, so the
    difference comes from rounding it and sharing it out.
  examples:
    - {given: &row {cmu_id: C, derating_factor: 0.9, derated_mw: 9, stated_derated_mw: 9, cmu.total_agrees: yes}, expect: pass}
    - {given: {<<: *row, stated_derated_mw: 8.999}, expect: warn}
    - {given: {<<: *row, stated_derated_mw: 9.002}, expect: fail}
    - {given: {<<: *row, stated_derated_mw: 7, proven_dsr_mw: 7}, expect: not_applicable}
    - {given: {<<: *row, stated_derated_mw: 8.999, cmu.total_agrees: no}, expect: fail}
    - {given: {<<: *row, stated_derated_mw: null}, expect: missing_input}
    - {given: {<<: *row, pre_refurbishing_mw: 8}, expect: pass}
    - {given: {<<: *row, stated_derated_mw: null, pre_refurbishing_mw: 8}, expect: not_applicable}
    - {given: {<<: *row, stated_derated_mw: null, pre_refurbishing_mw: 9, post_refurbishing_mw: 8.999}, expect: fail}

- id: proven-dsr-stated
  title: The stated capacity is not the lower Proven DSR Capacity
  cite: {document: rules, clause: "1.2"}
  basis: assumed
  summary: The register has such rows. The rule that governs them was not read, so each is queried.
  for: component
  when: given(proven_dsr_mw) and given(stated_derated_mw) and given(derating_factor)
  require: not states_proven_dsr()
  severity: query
  field: stated_derated_mw
  message: >
    {stated_derated_mw} MW is stated for {derated_mw} MW. It is the lower Proven DSR Capacity of
    {cmu_id}, and the rule that governs this was not read.
  examples:
    - {given: {<<: *row, stated_derated_mw: 7, proven_dsr_mw: 7}, expect: query}
    - {given: {<<: *row, proven_dsr_mw: 7}, expect: pass}
    - {given: *row, expect: not_applicable}
