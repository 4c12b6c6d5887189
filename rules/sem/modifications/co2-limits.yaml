id: co2-limits
title: Limits on CO2 emissions
status: EU law, read in a copy of June 2022; how the Code applies it was not read
documents:
  electricity-regulation:
    short: Regulation (EU) 2019/943
    title: Regulation (EU) 2019/943 on the internal market for electricity
    status: law, as it stood in June 2022
  monitoring-regulation:
    short: Regulation (EU) 2018/2066
    title: Regulation (EU) 2018/2066 on the monitoring and reporting of greenhouse gas emissions
    status: law
cite: &article {document: electricity-regulation, clause: Article 22(4)}
summary: Plant above the limits may not be committed under a capacity mechanism.

headline: {unit: [emissions_g_per_kwh]}

fields:
  unit:
    capacity_year:
      label: Capacity Year
      type: text
      description: Such as 2029/30. It runs from October to September.
      search: {values: [2029/30, 2023/24]}
    production_started_on:
      label: Start of Commercial Production
      type: date
      description: Not needed for wholly new plant.
      search: {values: [2010-01-01, 2020-01-01]}
    co2_g_per_kwh:
      label: Specific CO2 Emissions
      unit: g/kWh
      minimum: 0
      description: CO2 of fossil fuel origin for each kWh of electricity.
      search: {values: [400, 700], edges: true}
    co2_kg_per_kw_year:
      label: Annual CO2 Emissions
      unit: kg/kW/yr
      minimum: 0
      description: The yearly average for each installed kW. Needed only for older plant above the first limit.
      search: {values: [400, 100], edges: true}
    fuel:
      label: Fuel
      type: text
      description: With the net efficiency, it stands in for the specific emissions.
      choices:
        natural_gas: [Gas]
        gas_oil: [Diesel, Distillate]
        residual_fuel_oil: [Heavy Fuel Oil, HFO]
        coal: []
        peat: []
    net_efficiency:
      label: Net Efficiency
      minimum: 0
      maximum: 1
      description: At nominal capacity, on the net calorific value.

parameters:
  co2_limit_g_per_kwh: {description: The limit on specific emissions., unit: g/kWh, value: 550, minimum: 0, cite: *article, basis: source}
  co2_limit_kg_per_kw_year:
    {description: The limit on older plant's annual emissions., unit: kg/kW/yr, value: 350, minimum: 0, cite: *article, basis: source}
  least_co2_g_per_kwh:
    {description: 'A lower figure above 0 is queried, since it is likelier to be in kg/kWh.', unit: g/kWh, value: 5, minimum: 0, cite: *article, basis: assumed}
  new_plant_from:
    {description: Plant that started from this day has only the first limit., type: date, value: 2019-07-04, cite: *article, basis: source}
  older_plant_limited_from:
    {description: The day from which older plant is limited., type: date, value: 2025-07-01, cite: *article, basis: source}
  emission_factor:
    description: The CO2 from burning a fuel. Coal is "other bituminous coal".
    unit: t/TJ
    by: fuel
    value: 56.1
    values: {gas_oil: 74.1, residual_fuel_oil: 77.4, coal: 94.6, peat: 106.0}
    minimum: 0
    cite: {document: monitoring-regulation, clause: Annex VI}
    basis: source
  classes_without_emissions:
    description: The classes that need state no emissions.
    type: text
    value: [wind, solar, hydro, pumped_hydro_storage, other_storage, interconnector]
    cite: *article
    basis: assumed

add:
  - id: emissions-from-fuel
    title: Specific emissions of the fuel
    basis: derived
    summary: The fuel's emission factor over the net efficiency.
    for: unit
    when: given(net_efficiency) or given(fuel) and not given(co2_g_per_kwh)
    figure: fuel_g_per_kwh
    unit: g/kWh
    formula: emission_factor[fuel] / net_efficiency
    examples:
      - {given: {fuel: natural_gas, net_efficiency: 36.72%}, expect: 550}
      - {given: {fuel: gas_oil, net_efficiency: 0.36}, expect: 741}
      - {given: {fuel: residual_fuel_oil, net_efficiency: 0.36}, expect: 774}
      - {given: {fuel: coal, net_efficiency: 0.36}, expect: 946}
      - {given: {fuel: peat, net_efficiency: 0.36}, expect: 1060}
      - {given: {fuel: peat}, expect: missing_input}
      - {given: {net_efficiency: 0.36, co2_g_per_kwh: 400}, expect: missing_input}
      - {given: {fuel: peat, co2_g_per_kwh: 400}, expect: not_applicable}

  - id: specific-emissions
    title: Specific CO2 emissions
    basis: assumed
    summary: As stated, or else from the fuel. A class without emissions is judged only if it states some.
    for: unit
    when: given(co2_g_per_kwh) or given(fuel_g_per_kwh) or technology_class not in classes_without_emissions
    figure: emissions_g_per_kwh
    formula: fuel_g_per_kwh if given(fuel_g_per_kwh) and not given(co2_g_per_kwh) else co2_g_per_kwh
    examples:
      - {given: {co2_g_per_kwh: 400, fuel_g_per_kwh: 500}, expect: 400}
      - {given: {technology_class: hydro, fuel_g_per_kwh: 500}, expect: 500}
      - {given: {technology_class: hydro, co2_g_per_kwh: 1}, expect: 1}
      - {given: {technology_class: dsu}, expect: missing_input}
      - {given: {technology_class: wind}, expect: not_applicable}

  - id: emissions-plausible
    title: The emissions are in g/kWh
    basis: assumed
    summary: A very small figure was probably stated in kg/kWh or t/MWh. So was 0, for a gas turbine.
    for: unit
    when: given(co2_g_per_kwh) and (co2_g_per_kwh > 0 or technology_class == 'gas_turbine')
    require: co2_g_per_kwh >= least_co2_g_per_kwh
    severity: query
    message: "{co2_g_per_kwh} g/kWh is stated. Check that it is in g/kWh, and not in kg/kWh or t/MWh."
    examples:
      - {given: {co2_g_per_kwh: 0.889}, expect: query}
      - {given: {co2_g_per_kwh: 4.9}, expect: query}
      - {given: {co2_g_per_kwh: 5}, expect: pass}
      - {given: {co2_g_per_kwh: 0, technology_class: gas_turbine}, expect: query}
      - {given: {co2_g_per_kwh: 0, technology_class: wind}, expect: not_applicable}
      - {expect: not_applicable}

  - id: emissions-agree
    title: The stated emissions fit the fuel
    basis: derived
    summary: A stated figure within the limit is queried if the fuel and efficiency put it above.
    for: unit
    when: given(co2_g_per_kwh) and given(fuel_g_per_kwh)
    require: co2_g_per_kwh > co2_limit_g_per_kwh or fuel_g_per_kwh <= co2_limit_g_per_kwh
    severity: query
    message: >
      {co2_g_per_kwh} g/kWh is stated and used. The fuel and efficiency give {fuel_g_per_kwh} g/kWh,
      which is above the limit.
    examples:
      - {given: {co2_g_per_kwh: 550, fuel_g_per_kwh: 551}, expect: query}
      - {given: {co2_g_per_kwh: 500, fuel_g_per_kwh: 550}, expect: pass}
      - {given: {co2_g_per_kwh: 551, fuel_g_per_kwh: 600}, expect: pass}
      - {given: {co2_g_per_kwh: 551}, expect: not_applicable}

  - id: older-plant
    title: The plant started before the Regulation
    basis: assumed
    summary: Wholly new plant did not, whatever date it gives.
    for: unit
    function: is_older_plant
    formula: initial_capacity_existing_mw > 0 and production_started_on < new_plant_from
    examples:
      - {given: {initial_capacity_existing_mw: 1, production_started_on: 2019-07-03}, expect: true}
      - {given: {initial_capacity_existing_mw: 1, production_started_on: 2019-07-04}, expect: false}
      - {given: {initial_capacity_existing_mw: 0}, expect: false}

  - id: older-plant-limited
    title: The Capacity Year is one in which older plant is limited
    basis: assumed
    summary: It ends after the limit begins.
    for: unit
    function: is_limited_year
    formula: make_date(first_year(capacity_year) + 1, 9, 30) > older_plant_limited_from
    examples:
      - {given: {capacity_year: 2024/25}, expect: true}
      - {given: {capacity_year: 2023/24}, expect: false}
      - {set: {older_plant_limited_from: 2025-09-30}, given: {capacity_year: 2024/25}, expect: false}
      - {set: {older_plant_limited_from: 2025-09-29}, given: {capacity_year: 2024/25}, expect: true}

  - id: co2-limit
    title: Emissions are within the limits
    basis: source
    summary: Newer plant fails above the specific limit. Older plant fails only above both limits.
    for: unit
    when: given(emissions_g_per_kwh)
    require: >
      emissions_g_per_kwh <= co2_limit_g_per_kwh
      or is_older_plant() and (not is_limited_year() or co2_kg_per_kw_year <= co2_limit_kg_per_kw_year)
    message: >
      It emits {emissions_g_per_kwh} g/kWh, and the limit is {co2_limit_g_per_kwh}. Only plant that
      started before {new_plant_from} may exceed it, and from {older_plant_limited_from} only with at
      most {co2_limit_kg_per_kw_year} kg a year for each installed kW.
      Its date of starting is {production_started_on}.
    examples:
      - {given: {fuel: natural_gas, net_efficiency: 36.72%, initial_capacity_existing_mw: 0}, expect: pass}
      - {given: {fuel: natural_gas, net_efficiency: 36.71%, initial_capacity_existing_mw: 0}, expect: fail}
      - given: &old {co2_g_per_kwh: 900, initial_capacity_existing_mw: 1, production_started_on: 1985-01-01,
                     capacity_year: 2024/25, co2_kg_per_kw_year: 351}
        expect: fail
      - {given: {<<: *old, co2_kg_per_kw_year: 350}, expect: pass}
      - {given: {<<: *old, co2_kg_per_kw_year: 350, production_started_on: 2019-07-04}, expect: fail}
      - {given: {<<: *old, capacity_year: 2023/24}, expect: pass}
      - {given: {<<: *old, co2_kg_per_kw_year: null}, expect: missing_input}
      - {given: {technology_class: solar}, expect: not_applicable}

  - id: new-part-of-older-plant
    title: New capacity at older plant is within the limit
    basis: assumed
    summary: The Article does not say whether capacity added to older plant shares its start date.
    for: unit
    when: >
      given(emissions_g_per_kwh) and emissions_g_per_kwh > co2_limit_g_per_kwh and is_older_plant()
    require: initial_capacity_total_mw <= initial_capacity_existing_mw
    severity: query
    message: >
      The unit adds capacity at {emissions_g_per_kwh} g/kWh. It is judged as older plant; judged by
      itself, the new part would fail.
    examples:
      - {given: {<<: *old, initial_capacity_total_mw: 2}, expect: query}
      - {given: {<<: *old, initial_capacity_total_mw: 1}, expect: pass}
      - {given: {<<: *old, co2_g_per_kwh: 550}, expect: not_applicable}
      - {given: {<<: *old, initial_capacity_existing_mw: 0}, expect: not_applicable}
