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

- id: under-earlier-minimum
  title: Held to the minimum of before July 2020
  cite: *regulation
  basis: reported
  summary: The auction matters only for a component that is smaller than that minimum.
  for: component
  when: given(auction) and given(connection_mw) and connection_mw < earlier_minimum_capacity_mw
  figure: under_earlier_minimum
  formula: applied_before(minimum_changed_in)
  examples:
    - {given: &small {auction: 2017 T-4, connection_mw: 1.999}, expect: true}
    - {given: {<<: *small, auction: 2023/24 T-4}, expect: true}
    - {given: {<<: *small, auction: 2024/25 T-4}, expect: false}
    - {given: {<<: *small, connection_mw: 2}, expect: not_applicable}
    - {given: {<<: *small, auction: null}, expect: not_applicable}

- id: least-capacity
  title: The least capacity of a CMU in its auction
  cite: *regulation
  basis: reported
  summary: It fell from 2 MW to 1 MW on 4 July 2020.
  for: cmu
  function: least_capacity_mw
  formula: >
    earlier_minimum_capacity_mw if any(given(c.under_earlier_minimum) and c.under_earlier_minimum for c in members)
    else minimum_capacity_mw
  examples:
    - {with: {component: [{under_earlier_minimum: yes}, {}]}, expect: 2}
    - {with: {component: [{under_earlier_minimum: no}]}, expect: 1}

- id: minimum-capacity
  title: The CMU is large enough
  cite: *regulation
  basis: source
  summary: It must be at least the threshold of 1 MW. That it was 2 MW until 4 July 2020 is known second-hand.
  for: cmu
  when: given(total_connection_mw)
  require: total_connection_mw >= least_capacity_mw()
  message: >
    The components add up to {total_connection_mw} MW. A CMU needs at least {least_capacity_mw()} MW.
  examples:
    - {version: 2020, given: {total_connection_mw: 1}, expect: pass}
    - {version: 2020, given: {total_connection_mw: 0.999}, expect: fail}
    - {version: 2014, given: {total_connection_mw: 2}, expect: pass}
    - {version: 2014, given: {total_connection_mw: 1.999}, expect: fail}
