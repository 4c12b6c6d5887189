# Invented units, on invented factors. Every one qualifies.
rules: sem
tables: invented
units:
  - unit_id: GU_400101
    participant_id: PT_400001
    technology_class: gas_turbine
    initial_capacity_existing_mw: 380
    initial_capacity_total_mw: 380
    nominated_existing_mw: 330.6

  - unit_id: GU_400102
    participant_id: PT_400002
    technology_class: other_storage
    initial_capacity_existing_mw: 0
    initial_capacity_total_mw: 50
    max_on_time_total_h: 96 min
    nominated_new_mw: 25

  # A DSU may nominate less than its de-rated capacity.
  - unit_id: DSU_400103
    participant_id: PT_400003
    technology_class: dsu
    initial_capacity_existing_mw: 20
    initial_capacity_total_mw: 35
    max_on_time_existing_h: 3
    max_on_time_total_h: 3
    nominated_existing_mw: 12
    nominated_new_mw: 10

  # Two units on one reservoir, in one Capacity Market Unit.
  - &pumped
    unit_id: GU_400104
    participant_id: PT_400001
    technology_class: pumped_hydro_storage
    initial_capacity_existing_mw: 75
    initial_capacity_total_mw: 75
    nominated_existing_mw: 56.25
    reservoir_id: UPPER_LAKE
    reservoir_mwh: 750
    cmu_id: CMU_LAKE
  - <<: *pumped
    unit_id: GU_400105
