- id: emission-limit
  title: Emissions are within the limit
  cite: {document: code, clause: "6"}
  basis: source
  summary: No unit may emit more than the limit, unless it is older plant.
  for: unit
  require: co2 <= co2_limit or finished_on < older_plant_before
  message: It emits {co2} g/kWh, and the limit is {co2_limit}.
  examples:
    - {given: {co2: 550, finished_on: 2019-07-04}, expect: pass}
    - {given: {co2: 551, finished_on: 2019-07-04}, expect: fail}
    - {given: {co2: 551, finished_on: 2019-07-03}, expect: pass}
