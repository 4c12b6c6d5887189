# Invented units.
units:
  - {unit_id: QUAY, zone: South, capacity_year: 2029/30, capacity_mw: 50, finished_on: 2030-06-01,
     co2: 400 g/kWh, deposit_eur: "€1,500,000"}
  - {unit_id: MOLE, zone: North, capacity_year: 2029/30, capacity_mw: 20, finished_on: 2031-08-01,
     co2: 0, deposit_eur: "€800,000"}
  - {unit_id: OLD_MILL, zone: South, capacity_year: 2029/30, capacity_mw: 10, finished_on: 1998-05-01,
     co2: 0.7 t/MWh, deposit_eur: "€100,000"}
offers:
  - {unit_id: QUAY, step: 1, price_eur: "€80,000", quantity_mw: 30}
  - {unit_id: QUAY, step: 2, price_eur: "€120,000", quantity_mw: 20}
  - {unit_id: MOLE, step: 1, price_gbp: £95/kW, quantity_mw: 20}
