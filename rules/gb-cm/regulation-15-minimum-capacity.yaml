- id: cmu-connection
  title: Connection Capacity of the CMU
  cite: &regulation {document: regulations, clause: reg. 15(4)}
  basis: derived
  summary: The sum over its components, each counted once.
  for: cmu
  when: any(given(c.connection_mw) and not c.opted_out for c in members)
  figure: total_connection_mw
  formula: sum(c.connection_mw for c in members if c.counted)
  examples:
    - {with: {component: [{connection_mw: 0.5}, {connection_mw: 0.75}]}, expect: 1.25}
    - {with: {component: [{connection_mw: 0.5}, {}]}, expect: missing_input}
    - {with: {component: [{connection_mw: 0.5, pre_refurbishing_mw: 0.4}, {connection_mw: 0.6, post_refurbishing_mw: 0.5}]}, expect: 0.6}
    - {with: {component: [{connection_mw: 0.5, opt_out_status: opt_out}]}, expect: not_applicable}
    - {expect: not_applicable}

- id: minimum-capacity
  title: The CMU is large enough
  cite: *regulation
  basis: source
  summary: It must be at least the threshold of 1 MW. That it was 2 MW until 4 July 2020 is known second-hand.
  for: cmu
  when: given(total_connection_mw)
  require: total_connection_mw >= minimum_capacity_mw
  message: >
    The components add up to {total_connection_mw} MW. A CMU needs at least {minimum_capacity_mw} MW.
  examples:
    - {version: 2020, given: {total_connection_mw: 1}, expect: pass}
    - {version: 2020, given: {total_connection_mw: 0.999}, expect: fail}
    - {version: 2014, given: {total_connection_mw: 2}, expect: pass}
    - {version: 2014, given: {total_connection_mw: 1.999}, expect: fail}
