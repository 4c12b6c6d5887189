# An invented island system, from its fleet and demand to tables of factors.
method: sem-marginal
demand: island-demand.csv
draw_portfolios: {fleet: island-fleet.csv, count: 3, seed: 1}
existing_storage:
  - {id: lake, technology_class: pumped_hydro_storage, count: 2, unit_mw: 75, storage_mwh: 750}
  - {id: battery, technology_class: other_storage, unit_mw: 10, storage_mwh: 10}
classes:
  gas_turbine: {forced_outage_rate: 0.05}
  dsu: {forced_outage_rate: 0.06}
  pumped_hydro_storage: {forced_outage_rate: 0.06, efficiency: 0.75}
  other_storage: {efficiency: 0.88}
sizes_mw: [20, 50, 100, 200]
hours: [0.5, 1, 2, 3, 4, 6, 8]
