# Invented units, on invented factors, for: capcode diff --from sem --to sem+mod-06-19
tables: invented
units:
  # Qualified 100 MW, cleared 60% of it, and built just that.
  - unit_id: GU_400301
    participant_id: PT_400001
    technology_class: gas_turbine
    initial_capacity_existing_mw: 0
    initial_capacity_total_mw: 100
    max_on_time_total_h: unlimited
    nominated_new_mw: 89
    awarded_mw: 53.4
    commissioned_mw: 60

  # Qualified with four hours of storage, and built with two.
  - unit_id: GU_400302
    participant_id: PT_400002
    technology_class: other_storage
    initial_capacity_existing_mw: 0
    initial_capacity_total_mw: 50
    max_on_time_total_h: 4
    nominated_new_mw: 37
    awarded_mw: 37
    commissioned_mw: 50
    commissioned_max_on_time_h: 2

  # Fewer MW with more hours: worth the whole award, but not credited with it.
  - unit_id: GU_400303
    participant_id: PT_400002
    technology_class: other_storage
    initial_capacity_existing_mw: 0
    initial_capacity_total_mw: 50
    max_on_time_total_h: 2
    nominated_new_mw: 29
    awarded_mw: 29
    commissioned_mw: 40
    commissioned_max_on_time_h: 4

  # Built as promised.
  - unit_id: DSU_400304
    participant_id: PT_400003
    technology_class: dsu
    initial_capacity_existing_mw: 0
    initial_capacity_total_mw: 10
    max_on_time_total_h: 2
    nominated_new_mw: 6
    awarded_mw: 6
    commissioned_mw: 10
    commissioned_max_on_time_h: 2
