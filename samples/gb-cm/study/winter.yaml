# One invented December. A real study has three or more whole winters, and leaves out the settings.
method: gb-availability
rules: gb-cm+embedded-2022+winter_months=december
units:
  - {unit_id: OCGT-1, technology: ocgt, stor: no}
  - {unit_id: BIO-1, technology: biomass, stor: no}
  - {unit_id: GAS-1, technology: reciprocating_gas, stor: no}
  - {unit_id: GAS-2, technology: reciprocating_gas, stor: yes, capacity_mw: 10}
  - {unit_id: DIESEL-1, technology: reciprocating_diesel, stor: no, capacity_mw: 15}
  - {unit_id: WASTE-1, technology: energy_from_waste, stor: no}
output: winter-output.csv
demand: winter-system.csv
prices: winter-system.csv
