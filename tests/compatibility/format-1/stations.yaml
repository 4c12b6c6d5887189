# Examples A and B of CMP393 Alternative 2, and an invented generator.
rules: gb-cusc
units:
  - {station_id: EXAMPLE-A, tec_mw: 100, generation_mwh: 109500, demand_mwh: 127326, dispatchable_demand: yes}
  - {station_id: EXAMPLE-B, tec_mw: 100, generation_mwh: 109500, demand_mwh: 182500, dispatchable_demand: yes}
  - {station_id: GAS-1, tec_mw: 400, generation_mwh: 1401600, demand_mwh: 9000, dispatchable_demand: no}
