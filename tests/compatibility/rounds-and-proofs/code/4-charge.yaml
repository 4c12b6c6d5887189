- id: charge
  title: Connection Charge
  cite: &clause {document: code, clause: "4"}
  basis: source
  summary: The rate for the band in which the unit is finished, on each kW of its capacity.
  for: unit
  figure: charge_eur
  unit: EUR
  formula: capacity_mw * only(r.rate for r in every(rate) if r.starts <= finished_on < r.ends)
  examples:
    - {given: {capacity_mw: 2, finished_on: 2029-09-30}, expect: 20000}
    - {given: {capacity_mw: 2, finished_on: 2029-10-01}, expect: 60000}
    - {given: {capacity_mw: 2, finished_on: 2040-01-01}, expect: missing_input}

- id: deposit
  title: The deposit covers the charge
  cite: *clause
  basis: source
  summary: It is paid with the application.
  for: unit
  require: deposit_eur >= charge_eur
  message: The deposit is €{deposit_eur}, and the charge is €{charge_eur}.
  examples:
    - {given: {deposit_eur: 100, charge_eur: 100}, expect: pass}
    - {given: {deposit_eur: 99.99, charge_eur: 100}, expect: fail}
