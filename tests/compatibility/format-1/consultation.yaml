# The sample calculation in section 4.3.1 of EirGrid and SONI's March 2018 consultation.
# Its figures are illustrative. It gives the consultation's Table 2.
method: sem-marginal
existing_storage:
  - {id: pumped, technology_class: pumped_hydro_storage, count: 4, unit_mw: 73, storage_mwh: 1500}
  - {id: battery, technology_class: other_storage, unit_mw: 10, storage_mwh: 10}
  - {id: small-battery, technology_class: other_storage, unit_mw: 1, storage_mwh: 2}
initial_factors: consultation-table-1.csv
surplus_change_mw: 229
