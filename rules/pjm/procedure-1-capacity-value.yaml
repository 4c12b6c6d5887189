- id: duration
  title: Max Output Duration
  cite: &p1 {document: slides, clause: Procedure 1}
  basis: source
  summary: How long the resource can run at its Net Max Capacity.
  for: resource
  figure: duration_h
  formula: storage_mwh / net_max_mw
  examples:
    - {given: {net_max_mw: 10, storage_mwh: 48}, expect: 4.8}

- id: capacity-value
  title: Capacity Value
  cite: *p1
  basis: derived
  summary: Its energy spread over the hours of its category. The slides imply the cap at Net Max Capacity.
  for: resource
  figure: capacity_value_mw
  formula: min(net_max_mw, storage_mwh / category_hours[category])
  examples:
    - {given: {net_max_mw: 10, storage_mwh: 100, category: 10h}, expect: 10}
    - {given: {net_max_mw: 10, storage_mwh: 60, category: 6h}, expect: 10}
    - {given: {net_max_mw: 10, storage_mwh: 60, category: 10h}, expect: 6}
    - {given: {net_max_mw: 10, storage_mwh: 48, category: 6h}, expect: 8}
    - {given: {net_max_mw: 10, storage_mwh: 48, category: 10h}, expect: 4.8}
    - {given: {net_max_mw: 10, storage_mwh: 100, category: 6h}, expect: 10}

- id: ucap
  title: Unforced capacity
  cite: *p1
  basis: source
  summary: Capacity Value, less the unavailability rate.
  for: resource
  figure: ucap_mw
  formula: capacity_value_mw * (1 - unavailability_rate)
  examples:
    - {given: {capacity_value_mw: 8, unavailability_rate: 0.05}, expect: 7.6}
    - {given: {capacity_value_mw: 8}, expect: missing_input}

- id: offer-within-ucap
  title: The offer is within UCAP
  cite: *p1
  basis: assumed
  summary: The slides do not say so, but UCAP is what a resource has to sell.
  for: resource
  when: given(offered_mw)
  require: offered_mw <= ucap_mw
  message: "{offered_mw} MW is offered. At most the UCAP, {ucap_mw} MW, would be accepted."
  examples:
    - {given: {offered_mw: 7.6, ucap_mw: 7.6}, expect: pass}
    - {given: {offered_mw: 7.601, ucap_mw: 7.6}, expect: fail}

- id: limited-product
  title: The product is not a limited one
  cite: *p1
  basis: source
  summary: Six-hour storage may be classed as a limited product, and clear at a lower price.
  for: resource
  when: given(category)
  require: category != '6h'
  severity: warning
  message: 6 Hour Advanced Storage may be classed as a limited product, and be paid less.
  examples:
    - {given: {category: 6h}, expect: warn}
    - {given: {category: 10h}, expect: pass}

- id: summer-test
  title: The summer capability test is done
  cite: *p1
  basis: source
  summary: Both tests are required.
  for: resource
  require: summer_test
  message: The summer capability test is not done. A test, or operating data, is needed.
  examples:
    - {given: {summer_test: no}, expect: fail}
    - {expect: missing_input}

- id: winter-test
  title: The winter capability test is done
  cite: *p1
  basis: source
  summary: Both tests are required.
  for: resource
  require: winter_test
  message: The winter capability test is not done. A test, or operating data, is needed.
  examples:
    - {given: {winter_test: no}, expect: fail}
    - {given: {winter_test: yes}, expect: pass}

- id: duration-plausible
  title: The capacity is in MW, and the energy in MWh
  cite: {document: slides}
  basis: assumed
  summary: A duration far outside that of any storage usually means kW for MW, or kWh for MWh.
  for: resource
  when: given(net_max_mw) and given(storage_mwh) and net_max_mw > 0 and storage_mwh > 0
  require: shortest_plausible_h <= duration_h <= longest_plausible_h
  severity: query
  field: storage_mwh
  message: "{storage_mwh} MWh at {net_max_mw} MW lasts for {duration_h} h. Check the units of both."
  examples:
    - {given: {net_max_mw: 0.5, storage_mwh: 24}, expect: pass}
    - {given: {net_max_mw: 10, storage_mwh: 0.5}, expect: pass}
    - {given: {net_max_mw: 10, storage_mwh: 0.49}, expect: query}
    - {given: {net_max_mw: 10, storage_mwh: 48000}, expect: query}
    - {given: {net_max_mw: 10000, storage_mwh: 48}, expect: query}
    - {given: {net_max_mw: 0, storage_mwh: 48}, expect: not_applicable}
    - {given: {net_max_mw: 10, storage_mwh: 0}, expect: not_applicable}
