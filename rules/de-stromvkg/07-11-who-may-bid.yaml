- id: german-control-area
  title: The plant is in a German control area
  cite: {document: stromvkg, clause: "§ 3(2) and § 18(2)"}
  basis: source
  summary: A plant elsewhere may bid only for one year, which these auctions do not offer.
  for: plant
  when: given(control_area)
  require: control_area in german_control_areas
  message: "{control_area} is not one of the German control areas, which are {german_control_areas}."
  examples:
    - {given: {control_area: TenneT}, expect: pass}
    - {given: {control_area: Elia}, expect: fail}
    - {expect: not_applicable}

- id: minimum-capacity
  title: The bid reaches the minimum capacity
  cite: {document: stromvkg, clause: "§ 7, § 37(2) and § 49(1)(3)"}
  basis: source
  summary: A pool may reach it as a whole.
  for: bid
  require: reduced_mw >= least_reduced_mw
  field: stated_reduced_mw
  message: The reduced capacity is {reduced_mw} MW, and must be at least {least_reduced_mw} MW.
  examples:
    - {given: {reduced_mw: 1}, expect: pass}
    - {given: {reduced_mw: 0.999}, expect: fail}

- id: connection
  title: The grid connection covers the nominal capacity
  cite: {document: stromvkg, clause: "§ 8 and § 49(1)(7)"}
  basis: source
  summary: It holds for each plant of a pool. A firm promise of a connection counts.
  for: plant
  require: connection_mw >= nominal_mw
  message: The connection is {connection_mw} MW, and the nominal capacity is {nominal_mw} MW.
  examples:
    - {given: {connection_mw: 500, nominal_mw: 500}, expect: pass}
    - {given: {connection_mw: 499.999, nominal_mw: 500}, expect: fail}

- id: emission-limit
  title: Emissions are within the limit
  cite: {document: stromvkg, clause: "§ 9"}
  basis: source
  summary: It holds for each plant of a pool. A plant that burns no fuel need not state its emissions.
  for: plant
  when: given(co2_g_per_kwh) or technology_class in fuel_classes
  require: co2_g_per_kwh <= emission_limit
  message: The plant emits {co2_g_per_kwh} g/kWh, and the limit is {emission_limit} g/kWh.
  examples:
    - {given: {co2_g_per_kwh: 550}, expect: pass}
    - {given: {co2_g_per_kwh: 550.001}, expect: fail}
    - {given: {technology_class: waste}, expect: missing_input}
    - {given: {technology_class: battery}, expect: not_applicable}

- id: not-in-difficulty
  title: The bidder is not in difficulty
  cite: {document: stromvkg, clause: "§ 10(1)(1) and § 10(2)"}
  basis: source
  summary: An undertaking in difficulty may not take part. For a pool, this is asked of the aggregator.
  for: bid
  when: given(in_difficulty)
  require: not in_difficulty
  message: The bidder is an undertaking in difficulty.
  examples:
    - {given: {in_difficulty: no}, expect: pass}
    - {given: {in_difficulty: yes}, expect: fail}
    - {expect: not_applicable}

- id: no-recovery-outstanding
  title: The bidder owes no recovered aid
  cite: {document: stromvkg, clause: "§ 10(1)(2) and § 10(2)"}
  basis: source
  summary: A bidder may not take part while unlawful aid is still to be recovered from it.
  for: bid
  when: given(recovery_outstanding)
  require: not recovery_outstanding
  message: Aid is still to be recovered from the bidder.
  examples:
    - {given: {recovery_outstanding: no}, expect: pass}
    - {given: {recovery_outstanding: yes}, expect: fail}
    - {expect: not_applicable}

- id: no-double-support
  title: The plant has no other award or support
  cite: {document: stromvkg, clause: "§ 11 and § 49(1)(11)"}
  basis: source
  summary: >
    It holds for each plant of a pool. § 11 bars support for the commitment period, and § 49 also
    excludes a plant that has had it. The question asks the wider of the two.
  for: plant
  when: given(other_support)
  require: not other_support
  message: The plant has, or has had, an award under this Act or other support that bars it.
  examples:
    - {given: {other_support: no}, expect: pass}
    - {given: {other_support: yes}, expect: fail}
    - {expect: not_applicable}
