- id: is-pool
  title: The bid is for a pool
  cite: {document: stromvkg, clause: "§ 21(1)"}
  basis: source
  summary: A pool has at least two plants.
  for: bid
  figure: is_pool
  label: Pool
  formula: count(linked(plant)) >= 2
  examples:
    - {with: {plant: [{}, {}]}, expect: true}
    - {with: {plant: [{}]}, expect: false}

- id: pool-installed
  title: Installed capacity
  cite: {document: stromvkg, clause: "§ 2(20)"}
  basis: derived
  summary: It is the sum over the bid's plants.
  for: bid
  figure: installed_mw
  formula: sum(p.installed_mw for p in linked(plant))
  examples:
    - {with: {plant: [{installed_mw: 100}, {installed_mw: 50}]}, expect: 150}

- id: one-control-area
  title: A pool is in one control area
  cite: {document: stromvkg, clause: "§ 21(1) and § 49(1)(14)"}
  basis: source
  summary: All its plants must be connected in the same one.
  for: bid
  when: is_pool
  require: distinct(p.control_area for p in linked(plant)) == 1
  message: "The pool is in several control areas: {listed(p.control_area for p in linked(plant))}."
  examples:
    - {with: {plant: [{control_area: North}, {control_area: North}]}, expect: pass}
    - {with: {plant: [{control_area: North}, {control_area: South}]}, expect: fail}
    - {with: {plant: [{control_area: North}, {}]}, expect: missing_input}

- id: smart-meter
  title: A plant in a pool will be metered
  cite: {document: stromvkg, clause: "§ 21(2) and § 49(1)(14)"}
  basis: source
  summary: By 31 October 2031 it needs interval metering, and a smart meter that meets the metering act.
  for: plant
  when: bid.is_pool and given(smart_meter)
  require: smart_meter
  message: The plant will not have the metering that a pool needs.
  examples:
    - {given: {bid.is_pool: yes, smart_meter: yes}, expect: pass}
    - {given: {bid.is_pool: yes, smart_meter: no}, expect: fail}
    - {given: {bid.is_pool: yes}, expect: not_applicable}
    - {given: {bid.is_pool: no, smart_meter: no}, expect: not_applicable}
