- id: long-stop-date
  title: Long Stop Date
  cite: &clause {document: code, clause: "1"}
  basis: source
  summary: Some months after the Capacity Year starts, on 1 October.
  for: unit
  figure: long_stop_on
  formula: add_months(make_date(first_year(capacity_year), 10, 1), long_stop_months)
  examples:
    - {given: {capacity_year: 2029/30}, expect: 2031-04-01}
    - {given: {capacity_year: 2029/30}, set: {long_stop_months: 24}, expect: 2031-10-01}

- id: long-stop
  title: The unit is finished by the Long Stop Date
  cite: *clause
  basis: source
  summary: The day itself is in time.
  for: unit
  require: finished_on <= long_stop_on
  message: >
    It is to be finished on {finished_on}, {days_between(long_stop_on, finished_on)} days after
    {long_stop_on}.
  examples:
    - {given: {capacity_year: 2029/30, finished_on: 2031-04-01}, expect: pass}
    - {given: {capacity_year: 2029/30, finished_on: 2031-04-02}, expect: fail}

- id: deliverable
  title: The unit can be built in time
  cite: *clause
  basis: source
  summary: The operator may reject a unit that it does not believe can be built in time.
  for: unit
  judgement: true
