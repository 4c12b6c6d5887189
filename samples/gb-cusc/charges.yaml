# Invented stations. Use with the invented tariffs: --with tariff=tariffs.csv
rules: gb-cusc
units:
  - &battery
    station_id: NORTH-BESS
    zone: North
    charging_class: conventional_carbon
    tec_mw: 100
    generation_mwh: 109500
    demand_mwh: 127326
    dispatchable_demand: yes
  - {<<: *battery, station_id: SOUTH-BESS, zone: South}
  - {station_id: NORTH-WIND, zone: North, charging_class: intermittent, tec_mw: 50, generation_mwh: 175200, demand_mwh: 0}
