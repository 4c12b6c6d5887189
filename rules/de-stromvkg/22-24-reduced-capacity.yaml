- id: annex-has-duration
  title: Annex 4 has a factor for the longest delivery
  cite: {document: stromvkg, clause: Anlage 4}
  basis: assumed
  summary: The Annex lists 10 to 24 hours. The Act does not say what a longer delivery gets, so it has no factor.
  for: plant
  function: annex_has_duration
  formula: duration_h > 0 and column_below(curve(technology_class), duration_h) == duration_h
  examples:
    - {given: {technology_class: battery, duration_h: 24}, tables: annex-4, expect: true}
    - {given: {technology_class: battery, duration_h: 25}, tables: annex-4, expect: false}
    - {given: {technology_class: battery, duration_h: 0}, tables: annex-4, expect: false}
    - {given: {technology_class: battery, duration_h: 1}, table: "technology_class,hours,factor\nbattery,1,0.1", expect: true}

- id: plant-factor
  title: Reduction factor of the plant
  cite: {document: stromvkg, clause: "§ 22(3), § 23(2) and Anlage 4"}
  basis: source
  summary: >
    It is the factor of its class. For storage it also depends on the longest delivery, and the Annex
    has none outside its own hours.
  for: plant
  figure: reduction_factor
  label: Reduction factor
  cases:
    - {if: technology_class not in storage_classes, then: factor(curve(technology_class))}
    - if: technology_class in storage_classes and annex_has_duration()
      then: factor(curve(technology_class), nominal_mw, duration_h)
    - otherwise: unknown('Annex 4 has no factor for this longest delivery')
  examples:
    - {given: {technology_class: ccgt}, tables: annex-4, expect: 0.85}
    - {given: {technology_class: solar}, tables: annex-4, expect: 0.02}
    - {given: {technology_class: battery, nominal_mw: 50, duration_h: 10}, tables: annex-4, expect: 0.58}
    - {given: {technology_class: battery, nominal_mw: 50, duration_h: 24}, tables: annex-4, expect: 0.89}
    - {given: {technology_class: pumped_storage, nominal_mw: 50, duration_h: 12}, tables: annex-4, expect: 0.58}
    - {given: {technology_class: battery, nominal_mw: 50, duration_h: 25}, tables: annex-4, expect: missing_input}
    - {given: {technology_class: battery, nominal_mw: 50, duration_h: 9}, tables: annex-4, expect: missing_input}

- id: plant-reduced
  title: Reduced capacity of the plant
  cite: {document: stromvkg, clause: "§ 22(2) and § 2(30)"}
  basis: assumed
  summary: >
    It is the nominal capacity times the factor, with three decimals. The Act does not say how to round,
    so a half is rounded up.
  for: plant
  figure: reduced_mw
  label: Reduced capacity
  formula: round(nominal_mw * reduction_factor, 3)
  examples:
    - {given: {nominal_mw: 500, reduction_factor: 0.85}, expect: 425}
    - {given: {nominal_mw: 1.01, reduction_factor: 0.85}, expect: 0.859}

- id: bid-nominal
  title: Nominal capacity
  cite: {document: stromvkg, clause: "§ 2(11)"}
  basis: derived
  summary: It is the sum over the bid's plants.
  for: bid
  figure: nominal_mw
  formula: sum(p.nominal_mw for p in linked(plant))
  examples:
    - {with: {plant: [{nominal_mw: 100}, {nominal_mw: 50}]}, expect: 150}

- id: bid-factor
  title: Reduction factor
  cite: {document: stromvkg, clause: "§ 24"}
  basis: source
  summary: A pool's factor is the mean of its plants' factors, weighted by their nominal capacities.
  for: bid
  figure: reduction_factor
  cases:
    - if: is_pool
      then: sum(p.reduction_factor * p.nominal_mw for p in linked(plant)) / nominal_mw
      cite: {document: stromvkg, clause: "§ 24(2)"}
    - {otherwise: only(p.reduction_factor for p in linked(plant)), cite: {document: stromvkg, clause: "§ 22(2)"}}
  examples:
    - {with: {plant: [{reduction_factor: 0.58, nominal_mw: 100}, {reduction_factor: 0.66, nominal_mw: 50}]}, expect: 91/150}
    - {with: {plant: [{reduction_factor: 0.85}]}, expect: 0.85}

- id: bid-reduced
  title: Reduced capacity
  cite: {document: stromvkg, clause: "§ 22(2) and § 2(30)"}
  basis: assumed
  summary: >
    It is the nominal capacity times the factor, with three decimals. The Act does not say how to round,
    so a half is rounded up, and a pool's factor is not rounded first.
  for: bid
  figure: reduced_mw
  formula: round(nominal_mw * reduction_factor, 3)
  examples:
    - {given: {nominal_mw: 150, reduction_factor: 91/150}, expect: 91}
    - {given: {nominal_mw: 1.01, reduction_factor: 0.85}, expect: 0.859}

- id: stated-factor
  title: The bid states the right factor
  cite: {document: stromvkg, clause: "§ 49(1)(6)"}
  basis: assumed
  summary: >
    A single plant's factor must be that of the Annex. The Act does not say to how many places a pool's
    is stated, so it may be out by the tolerance.
  for: bid
  require: abs(stated_factor - reduction_factor) <= (pool_factor_tolerance if is_pool else 0)
  field: stated_factor
  message: The bid states a factor of {stated_factor}, and the factor that applies is {round(reduction_factor, 6)}.
  examples:
    - {given: {is_pool: no, reduction_factor: 0.85, stated_factor: 0.85}, expect: pass}
    - {given: {is_pool: no, reduction_factor: 0.85, stated_factor: 0.851}, expect: fail}
    - {given: {is_pool: yes, reduction_factor: 0.605, stated_factor: 0.61}, expect: pass}
    - {given: {is_pool: yes, reduction_factor: 0.605, stated_factor: 0.5999}, expect: fail}

- id: stated-reduced
  title: The bid states the right reduced capacity
  cite: {document: stromvkg, clause: "§ 22, § 38(1)(4) and § 49(1)(15)"}
  basis: assumed
  summary: >
    What is offered must be exactly the reduced capacity. For a pool, that is worked out with the
    unrounded factor, and may differ from the sum of its plants' rounded figures.
  for: bid
  require: stated_reduced_mw == reduced_mw
  message: The bid offers {stated_reduced_mw} MW, and its reduced capacity is {reduced_mw} MW.
  examples:
    - {given: {stated_reduced_mw: 91, reduced_mw: 91}, expect: pass}
    - {given: {stated_reduced_mw: 91.5, reduced_mw: 91}, expect: fail}
