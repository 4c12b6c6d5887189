- id: class-dectol
  title: DECTOL of the class
  cite: &e82 {document: cmc, clause: E.8.2}
  basis: assumed
  summary: DSUs may nominate down to nothing; other classes may not nominate less.
  for: unit
  function: class_dectol
  formula: dectol[technology_class]
  examples:
    - {given: {technology_class: dsu}, expect: 1}
    - {given: {technology_class: gas_turbine}, expect: 0}

- id: unit-dectol
  title: DECTOL of the unit
  cite: *e82
  basis: assumed
  summary: That of its class, except that a variable unit has no floor.
  for: unit
  figure: unit_dectol
  formula: 1 if technology_class in variable_classes else class_dectol()
  examples:
    - {given: {technology_class: wind}, expect: 1}
    - {given: {technology_class: hydro}, expect: 0}

- id: band-floor
  title: Bottom of a tolerance band
  cite: *e82
  basis: assumed
  summary: The product less DECTOL, to the nearest kW.
  for: unit
  function: band_floor
  takes: {product_mw: MW}
  formula: round(product_mw * (1 - unit_dectol), 3)
  examples:
    - {given: {product_mw: 10.005, unit_dectol: 0.1}, expect: 9.005}

- id: band-top
  title: Top of a tolerance band
  cite: *e82
  basis: assumed
  summary: The product plus INCTOL, to the nearest kW.
  for: unit
  function: band_top
  takes: {product_mw: MW}
  formula: round(product_mw * (1 + inctol[technology_class]), 3)
  examples:
    - {given: {product_mw: 10.005, technology_class: hydro}, expect: 10.005}
    - {given: {product_mw: 10.005, technology_class: hydro}, set: {inctol.hydro: 0.1}, expect: 11.006}

- id: existing-nomination-min
  title: Least existing nomination
  cite: *e82
  basis: assumed
  summary: The bottom of the band round the existing product.
  for: unit
  figure: existing_nomination_min_mw
  formula: band_floor(product_existing_mw)
  examples:
    - {given: {product_existing_mw: 20, unit_dectol: 0.25}, expect: 15}

- id: existing-nomination-max
  title: Greatest existing nomination
  cite: *e82
  basis: assumed
  summary: The top of the band round the existing product.
  for: unit
  figure: existing_nomination_max_mw
  formula: band_top(product_existing_mw)
  examples:
    - {given: {product_existing_mw: 20, technology_class: dsu}, expect: 20}

- id: new-nomination-min
  title: Least new nomination
  cite: *e82
  basis: assumed
  summary: What the bottom of the total band leaves after the existing capacity.
  for: unit
  figure: new_nomination_min_mw
  formula: >
    max(0, band_floor(product_total_mw) - gross_derated_existing_mw)
    if initial_capacity_total_mw > initial_capacity_existing_mw else 0
  examples:
    - given: &grows
        {technology_class: hydro, initial_capacity_existing_mw: 10, initial_capacity_total_mw: 50,
         product_total_mw: 40, gross_derated_existing_mw: 8, unit_dectol: 0.5}
      expect: 12
    - {given: {<<: *grows, gross_derated_existing_mw: 21}, expect: 0}
    - {given: {<<: *grows, initial_capacity_existing_mw: 50}, expect: 0}

- id: new-nomination-max
  title: Greatest new nomination
  cite: *e82
  basis: assumed
  summary: >
    What the top of the total band leaves after the existing capacity. A unit that grows into a
    lower factor can be left with nothing. One that adds no MW may have what a longer on-time adds.
  for: unit
  figure: new_nomination_max_mw
  formula: >
    max(0, band_top(product_total_mw) - gross_derated_existing_mw
    if initial_capacity_total_mw > initial_capacity_existing_mw
    else derated_total_mw - derated_existing_mw)
  examples:
    - {tables: invented, given: *grows, expect: 32}
    - {tables: invented, given: {<<: *grows, gross_derated_existing_mw: 41}, expect: 0}
    - note: A 20 MW battery that goes from 2 h to 4 h.
      tables: invented
      given: {technology_class: other_storage, initial_capacity_existing_mw: 20, initial_capacity_total_mw: 20,
              max_on_time_existing_h: 2, max_on_time_total_h: 4, gross_derated_existing_mw: 5}
      expect: 3.2
