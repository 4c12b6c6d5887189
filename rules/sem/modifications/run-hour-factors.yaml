id: run-hour-factors
title: Lower factors for new gas turbines with limited run hours
status: reported from one transcription of the 2030/31 T-4 auction pack, which was not read
documents:
  auction-pack:
    short: 2030/31 T-4 auction pack
    title: EirGrid and SONI, Initial Auction Information Pack for the 2030/31 T-4 Capacity Auction
    status: known second-hand
cite: &table6 {document: auction-pack, clause: Table 6}
summary: A new gas turbine's factor is cut in two steps by its annual run-hour limit.

parameters:
  short_run_hours_h: {description: The top of the lower step., unit: h, value: 500, minimum: 0, cite: *table6, basis: reported}
  short_run_factor: {description: The multiplier up to it., value: 0.14, minimum: 0, maximum: 1, cite: *table6, basis: reported}
  medium_run_hours_h: {description: The top of the upper step., unit: h, value: 1500, minimum: 0, cite: *table6, basis: reported}
  medium_run_factor: {description: The multiplier up to it., value: 0.43, minimum: 0, maximum: 1, cite: *table6, basis: reported}

add:
  - id: annual-run-hour-factor
    title: Annual Run Hour De-Rating Factor
    basis: reported
    summary: It is for new plant. What a partly existing unit gets is not known.
    for: unit
    when: >
      given(run_hour_limit_h) and run_hour_limit_h <= medium_run_hours_h and technology_class == 'gas_turbine'
      and initial_capacity_total_mw > initial_capacity_existing_mw
    figure: annual_run_hour_factor
    ordered: true
    cases:
      - if: initial_capacity_existing_mw > 0
        then: unknown('the run-hour factors are for new gas turbines, and this one is partly existing')
      - {if: run_hour_limit_h <= short_run_hours_h, then: short_run_factor}
      - {otherwise: medium_run_factor}
    examples:
      - given: &new {technology_class: gas_turbine, initial_capacity_existing_mw: 0, initial_capacity_total_mw: 100, run_hour_limit_h: 500}
        expect: 0.14
      - {given: {<<: *new, run_hour_limit_h: 501}, expect: 0.43}
      - {given: {<<: *new, run_hour_limit_h: 1500}, expect: 0.43}
      - {given: {<<: *new, run_hour_limit_h: 1501}, expect: not_applicable}
      - {given: {<<: *new, initial_capacity_existing_mw: 1}, expect: missing_input}
      - {given: {<<: *new, initial_capacity_existing_mw: 100}, expect: not_applicable}
      - {given: {<<: *new, technology_class: hydro}, expect: not_applicable}

replace:
  - id: new-plant-factor
    basis: assumed
    summary: The usual factor times the run-hour factor. Rounding the product is our reading.
    formula: >
      round(derating_factor(size_mw, hours) * annual_run_hour_factor, 3) if given(annual_run_hour_factor)
      else derating_factor(size_mw, hours)
    examples:
      - {tables: invented, given: {<<: *new, size_mw: 100}, expect: 0.125}
      - {tables: invented, given: {technology_class: gas_turbine, size_mw: 100}, expect: 0.89}
