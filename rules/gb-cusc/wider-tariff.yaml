# These apply where the year's tariffs are given, with --with tariff=FILE.
- id: wider-tariff
  title: Wider Tariff
  cite: &report {document: tariffs}
  basis: source
  summary: >
    Intermittent plant pays no peak element. Only conventional carbon plant, which includes storage,
    has the not shared element scaled by its load factor. The real load factor averages several
    years; this is the one year's.
  for: station
  when: supplied(tariff)
  figure: wider_tariff_gbp_per_kw
  formula: >
    (0 if charging_class == 'intermittent' else tariff.peak)
    + annual_load_factor * tariff.year_round_shared
    + (annual_load_factor if charging_class == 'conventional_carbon' else 1) * tariff.year_round_not_shared
    + tariff.adjustment
  examples:
    - note: NESO's three examples for zone 1.
      given: &zone {tariff.peak: 3.62806, tariff.year_round_shared: 26.532717, tariff.year_round_not_shared: 17.674559,
                    tariff.adjustment: -2.47676, charging_class: conventional_carbon, annual_load_factor: 0.4}
      expect: 18.8342104
    - {given: {<<: *zone, charging_class: conventional_low_carbon, annual_load_factor: 0.75}, expect: 38.72539675}
    - {given: {<<: *zone, charging_class: intermittent, annual_load_factor: 0.45}, expect: 27.13752165}
    - {expect: not_applicable}

- id: wider-charge
  title: Yearly wider charge
  cite: *report
  basis: derived
  summary: The tariff times Transmission Entry Capacity. Below zero, the station is paid.
  for: station
  when: given(wider_tariff_gbp_per_kw)
  figure: wider_charge_gbp
  unit: GBP
  formula: wider_tariff_gbp_per_kw * tec_mw
  examples:
    - {given: {wider_tariff_gbp_per_kw: 2.5, tec_mw: 100}, expect: 250000}
