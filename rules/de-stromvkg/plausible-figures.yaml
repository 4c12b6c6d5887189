# No clause sets these. Each queries a figure that is probably in another unit, and would pass because of it.
- id: sizes-plausible
  title: The plant's sizes are in MW
  cite: &particulars {document: stromvkg, clause: "§ 38(1)"}
  basis: assumed
  summary: An installed capacity far above what is bid, or a connection far above the plant, was probably stated in kW.
  for: plant
  require: installed_mw <= implausible_multiple * nominal_mw and connection_mw <= implausible_surplus * installed_mw
  severity: query
  message: >
    {nominal_mw} MW is bid, with {installed_mw} MW installed and a connection of {connection_mw} MW.
    Check that all three are in MW.
  examples:
    - {given: &plant {nominal_mw: 5, installed_mw: 500, connection_mw: 5000}, expect: pass}
    - {given: {<<: *plant, installed_mw: 501}, expect: query}
    - {given: {<<: *plant, connection_mw: 5001}, expect: query}

- id: energy-plausible
  title: The usable energy is in MWh
  cite: *particulars
  basis: assumed
  summary: Far more than the longest delivery takes was probably stated in kWh.
  for: plant
  when: technology_class in storage_classes and given(storage_mwh)
  require: storage_mwh <= implausible_surplus * installed_mw * duration_h
  severity: query
  message: "{storage_mwh} MWh is stated, for {installed_mw} MW and {duration_h} h. Check that it is in MWh."
  examples:
    - {given: &store {technology_class: battery, installed_mw: 2, duration_h: 10, storage_mwh: 200}, expect: pass}
    - {given: {<<: *store, storage_mwh: 201}, expect: query}
    - {given: {<<: *store, technology_class: ccgt}, expect: not_applicable}

- id: emissions-plausible
  title: The emissions are in g/kWh
  cite: *particulars
  basis: assumed
  summary: A figure above 0 and far below the limit was probably stated in kg/kWh or t/MWh. So was 0, for a CCGT.
  for: plant
  when: given(co2_g_per_kwh) and (co2_g_per_kwh > 0 or technology_class == 'ccgt')
  require: implausible_multiple * co2_g_per_kwh >= emission_limit
  severity: query
  message: "{co2_g_per_kwh} g/kWh is stated. Check that it is in g/kWh, and not in kg/kWh or t/MWh."
  examples:
    - {given: {co2_g_per_kwh: 5.5}, expect: pass}
    - {given: {co2_g_per_kwh: 0.6}, expect: query}
    - {given: {co2_g_per_kwh: 0, technology_class: ccgt}, expect: query}
    - {given: {co2_g_per_kwh: 0, technology_class: biomass}, expect: not_applicable}

- id: price-plausible
  title: The price is in euros for each MW
  cite: *particulars
  basis: assumed
  summary: A price above 0 and far below the cap was probably stated for each kW, or in thousands.
  for: bid
  when: price_eur_per_mw_year > 0
  require: implausible_multiple * price_eur_per_mw_year >= price_cap
  severity: query
  message: The price is €{price_eur_per_mw_year} for each MW and year. Check that it is not for each kW, or in thousands.
  examples:
    - {given: {price_eur_per_mw_year: 2440}, expect: pass}
    - {given: {price_eur_per_mw_year: 0.5}, expect: query}
    - {given: {price_eur_per_mw_year: 0}, expect: not_applicable}

- id: security-plausible
  title: The security is in euros
  cite: *particulars
  basis: assumed
  summary: Far more than is due was probably stated in cents, or with digits to spare.
  for: bid
  require: security_eur <= implausible_surplus * bid_security_eur
  severity: query
  message: €{security_eur} is said to be lodged, and €{bid_security_eur} is due. Check the amount.
  examples:
    - {given: {security_eur: 100, bid_security_eur: 10}, expect: pass}
    - {given: {security_eur: 101, bid_security_eur: 10}, expect: query}

- id: inertia-plausible
  title: The inertia is in MWs
  cite: *particulars
  basis: assumed
  summary: Far more than is owed was probably stated in kWs.
  for: bid
  when: given(inertia_mws) and given(inertia_owed_mws)
  require: inertia_mws <= implausible_surplus * inertia_owed_mws
  severity: query
  message: "{inertia_mws} MWs is stated, and {inertia_owed_mws} MWs is owed. Check that it is in MWs."
  examples:
    - {given: {inertia_mws: 450, inertia_owed_mws: 45}, expect: pass}
    - {given: {inertia_mws: 451, inertia_owed_mws: 45}, expect: query}
    - {given: {inertia_owed_mws: 45}, expect: not_applicable}
