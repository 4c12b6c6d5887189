# Two invented bids, with every question answered.
rules: de-stromvkg
tables: [annex-4]
bids:
  - bid_id: GAS-1
    participant_id: AHORN
    price_eur_per_mw_year: 150000
    term_years: 15
    stated_factor: 0.85
    stated_reduced_mw: 425
    security_eur: 15555000
    bid_date: 2026-12-29
    received_on: 2026-12-28
    fee_paid: yes
    conditional: no
    in_prescribed_form: yes
    particulars_complete: yes
    climate_pledge: yes
    comparable_project: yes
    in_difficulty: no
    recovery_outstanding: no
    auctions_with_lost_awards: 0
    inertia_mws: 2250
    plants:
      - {plant_id: P-100, technology_class: ccgt, nominal_mw: 500, installed_mw: 500, connection_mw: 500,
         co2_g_per_kwh: 340, control_area: Amprion, hydrogen_concept: yes, hydrogen_ready: yes,
         high_voltage: yes, site_admissible: yes, other_support: no, origin_stated: yes, origin_admissible: yes, abroad: no}
  - bid_id: POOL-1
    participant_id: BUCHE
    price_eur_per_mw_year: 150000
    term_years: 15
    stated_factor: 0.61
    stated_reduced_mw: 91
    security_eur: 3330600
    bid_date: 2026-12-29
    received_on: 2026-12-28
    fee_paid: yes
    conditional: no
    in_prescribed_form: yes
    particulars_complete: yes
    climate_pledge: yes
    comparable_project: yes
    in_difficulty: no
    recovery_outstanding: no
    auctions_with_lost_awards: 0
    inertia_mws: 675
    recovery_h: 3
    plants:
      - {plant_id: P-201, technology_class: battery, nominal_mw: 100, installed_mw: 100, connection_mw: 100,
         duration_h: 10, storage_mwh: 1000, control_area: TenneT, smart_meter: yes,
         high_voltage: yes, site_admissible: yes, other_support: no, origin_stated: yes, origin_admissible: yes, abroad: no}
      - {plant_id: P-202, technology_class: battery, nominal_mw: 50, installed_mw: 50, connection_mw: 50,
         duration_h: 12, storage_mwh: 600, control_area: TenneT, smart_meter: yes,
         high_voltage: yes, site_admissible: yes, other_support: no, origin_stated: yes, origin_admissible: yes, abroad: no}
