# Two invented bids. They leave the yes-or-no grounds unanswered, and so pass with a warning.
rules: de-stromvkg
tables: [annex-4]
bids:
  - bid_id: GAS-1
    price_eur_per_mw_year: 150000
    term_years: 15
    stated_factor: 0.85
    stated_reduced_mw: 425
    security_eur: 15555000
    plants:
      - {plant_id: P-100, technology_class: ccgt, nominal_mw: 500, installed_mw: 500, connection_mw: 500, co2_g_per_kwh: 340}
  - bid_id: POOL-1
    price_eur_per_mw_year: 150000
    term_years: 15
    stated_factor: 0.61
    stated_reduced_mw: 91
    security_eur: 3330600
    plants:
      - {plant_id: P-201, technology_class: battery, nominal_mw: 100, installed_mw: 100, connection_mw: 100, duration_h: 10, control_area: TenneT}
      - {plant_id: P-202, technology_class: battery, nominal_mw: 50, installed_mw: 50, connection_mw: 50, duration_h: 12, control_area: TenneT}
