- id: derating-factor-existing
  title: De-Rating Factor at existing capacity (DRFE)
  cite: {document: cmc, clause: E.8.2.3(d)}
  basis: source
  summary: The factor for the unit's class at its Initial Capacity (Existing).
  for: unit
  when: initial_capacity_existing_mw > 0
  figure: derating_factor_existing
  label: De-Rating Factor (Existing)
  formula: derating_factor(initial_capacity_existing_mw, existing_hours())
  examples:
    - tables: 2018-19-t1
      given: {technology_class: other_storage, initial_capacity_existing_mw: 1, max_on_time_existing_h: 1}
      expect: 0.429
    - {given: {initial_capacity_existing_mw: 0}, expect: not_applicable}

- id: new-plant-factor
  title: De-Rating Factor with any new plant
  cite: {document: cmc, clause: E.8.2.6(e)}
  basis: derived
  summary: It is the usual one, unless a modification adjusts it.
  for: unit
  function: new_plant_factor
  takes: {size_mw: MW, hours: h}
  formula: derating_factor(size_mw, hours)
  examples:
    - {tables: invented, given: {technology_class: gas_turbine, size_mw: 100}, expect: 0.89}

- id: derating-factor-total
  title: De-Rating Factor at total capacity (DRFT)
  cite: {document: cmc, clause: E.8.2.6(e)}
  basis: source
  summary: The factor for the unit's class at its Initial Capacity (Total).
  for: unit
  when: initial_capacity_total_mw > 0
  figure: derating_factor_total
  label: De-Rating Factor (Total)
  formula: new_plant_factor(initial_capacity_total_mw, total_hours())
  examples:
    - note: The consultation's example in 5.2.
      tables: 2018-19-t1
      given: {technology_class: dsu, initial_capacity_total_mw: 35, max_on_time_total_h: 3}
      expect: 0.730
    - {tables: invented, given: {technology_class: wind, initial_capacity_total_mw: 1}, expect: 0.1}
    - table: &auctions |
        auction,technology_class,factor
        2018,gas_turbine,0.95
        2019,gas_turbine,0.8
      given: {technology_class: gas_turbine, initial_capacity_total_mw: 1, auction: 2019}
      expect: 0.8
    - {table: *auctions, given: {technology_class: gas_turbine, initial_capacity_total_mw: 1}, expect: missing_input}
    - {given: {initial_capacity_total_mw: 0}, expect: not_applicable}

- id: product-existing
  title: Factor times existing capacity
  cite: {document: cmc, clause: E.7.8.2}
  basis: source
  summary: The clause gives the product. No capacity needs no factor.
  assumes: The product is not rounded before the tolerances apply.
  for: unit
  figure: product_existing_mw
  formula: >
    derating_factor_existing * rated_capacity(initial_capacity_existing_mw, existing_hours())
    if given(derating_factor_existing) else 0
  examples:
    - {given: {initial_capacity_existing_mw: 10.5, derating_factor_existing: 0.745}, expect: 7.8225}
    - {given: {initial_capacity_existing_mw: 0}, expect: 0}

- id: product-total
  title: Factor times total capacity
  cite: {document: cmc, clause: E.7.8.2}
  basis: source
  summary: The clause gives the product. No capacity needs no factor.
  assumes: The product is not rounded before the tolerances apply.
  for: unit
  figure: product_total_mw
  formula: >
    derating_factor_total * rated_capacity(initial_capacity_total_mw, total_hours())
    if given(derating_factor_total) else 0
  examples:
    - {given: {initial_capacity_total_mw: 100, derating_factor_total: 0.479}, expect: 47.9}
    - {given: {initial_capacity_total_mw: 0}, expect: 0}

- id: derated-existing
  title: De-rated existing capacity
  cite: {document: consultation, clause: 4.4.2}
  basis: source
  summary: The product, to the nearest kW.
  for: unit
  figure: derated_existing_mw
  label: De-Rated Capacity (Existing)
  formula: round(product_existing_mw, 3)
  examples:
    - {given: {product_existing_mw: 7.8225}, expect: 7.823}

- id: derated-total
  title: De-rated total capacity
  cite: {document: consultation, clause: 4.4.2}
  basis: source
  summary: The product, to the nearest kW.
  for: unit
  figure: derated_total_mw
  label: De-Rated Capacity (Total)
  formula: round(product_total_mw, 3)
  examples:
    - {given: {product_total_mw: 7.8224}, expect: 7.822}
    - tables: consultation-table-2
      given: {technology_class: pumped_hydro_storage, initial_capacity_total_mw: 40, max_on_time_total_h: 15 min}
      expect: 4.240
