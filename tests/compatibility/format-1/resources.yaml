# The 10 MW examples of PJM's December 2013 slides. Names, rates and places are invented.
rules: pjm
x-common: &common {net_max_mw: 10, unavailability_rate: 0.05, delivery_year: 2017/18, summer_test: yes, winter_test: yes}
units:
  - {<<: *common, resource_id: EX1, location: North, storage_mwh: 100, category: 10h, offered_mw: 9.5}
  - {<<: *common, resource_id: EX2-6H, location: East, storage_mwh: 60, category: 6h}
  - {<<: *common, resource_id: EX2-10H, location: North, storage_mwh: 60, category: 10h}
  - {<<: *common, resource_id: EX3-6H, location: East, storage_mwh: 48, category: 6h}
  - {<<: *common, resource_id: EX3-10H, location: North, storage_mwh: 48, category: 10h}
