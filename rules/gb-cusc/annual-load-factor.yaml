- id: full-output
  title: A year at full output
  cite: &form {document: alternative}
  basis: source
  summary: Transmission Entry Capacity for every hour of the year.
  for: station
  figure: full_output_mwh
  formula: tec_mw * hours_in_year
  examples:
    - {given: {tec_mw: 100}, expect: 876000}

- id: annual-load-factor
  title: Annual Load Factor
  cite: *form
  basis: derived
  summary: Generation over a year at full output. Demand plays no part.
  for: station
  figure: annual_load_factor
  percent: true
  formula: generation_mwh / full_output_mwh
  examples:
    - {given: {tec_mw: 100, generation_mwh: 109500}, expect: 0.125}

- id: demand-netted
  title: The station has demand that the proposals net off
  cite: *form
  basis: derived
  summary: All of it is dispatchable. With none, the question need not be answered.
  for: station
  function: nets_demand
  formula: (given(dispatchable_demand) or not given(demand_mwh) or demand_mwh > 0) and dispatchable_demand
  examples:
    - {given: {dispatchable_demand: yes, demand_mwh: 1}, expect: true}
    - {given: {dispatchable_demand: no}, expect: false}
    - {given: {demand_mwh: 0}, expect: false}
    - {given: {demand_mwh: 1}, expect: missing_input}
    - {expect: missing_input}

- id: tec-above-zero
  title: The station has entry capacity
  cite: *form
  basis: derived
  summary: The load factor divides by it.
  for: station
  require: tec_mw > 0
  message: Transmission Entry Capacity is 0 MW. It must be above zero.
  examples:
    - {given: {tec_mw: 0}, expect: fail}
    - {given: {tec_mw: 1}, expect: pass}

- id: generation-possible
  title: Generation is within entry capacity
  cite: *form
  basis: derived
  summary: More than a year at full output usually means kWh for MWh.
  for: station
  require: generation_mwh <= full_output_mwh
  severity: query
  message: >
    {generation_mwh} MWh is more than {tec_mw} MW can give in a year, {full_output_mwh} MWh. Check
    the units.
  examples:
    - {given: {tec_mw: 1, generation_mwh: 8760}, expect: pass}
    - {given: {tec_mw: 1, generation_mwh: 8761}, expect: query}

- id: station-rows
  title: Rows for the station in the year
  cite: *form
  basis: derived
  summary: Counted so that a repeat can be found.
  for: station_rows
  figure: rows
  formula: count(members)
  examples:
    - {with: {station: [{}, {}]}, expect: 2}

- id: unique-id
  title: The station is listed once in the year
  cite: *form
  basis: derived
  summary: A station has one load factor for a year.
  for: station
  when: given(station_id)
  require: station_rows.rows == 1
  field: station_id
  message: "{station_id} is on {station_rows.rows} rows for one year. Keep one, or give each its year."
  examples:
    - {given: {station_id: A}, with: {station: [{station_id: A}]}, expect: fail}
    - {given: {station_id: A, year: 2021/22}, with: {station: [{station_id: A, year: 2022/23}]}, expect: pass}

- id: readings-possible
  title: Each reading is one that the station could give
  cite: *form
  basis: assumed
  summary: A code for missing data, such as 99999, would otherwise count as energy.
  for: station
  when: given(peak_metered_mw)
  require: peak_metered_mw <= implausible_reading_multiple * tec_mw
  message: The metering has a half hour at {peak_metered_mw} MW, from a station of {tec_mw} MW. Mend that reading.
  examples:
    - {given: {tec_mw: 100, peak_metered_mw: 200}, expect: pass}
    - {given: {tec_mw: 100, peak_metered_mw: 200.1}, expect: fail}
