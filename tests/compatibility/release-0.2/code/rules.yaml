- id: derated
  title: De-rated capacity
  cite: {document: code, clause: "1"}
  basis: source
  summary: A unit that lasts under two hours counts for half.
  for: unit
  figure: derated_mw
  cases:
    - {if: hours < 2, then: capacity_mw / 2, cite: {document: code, clause: "1"}}
    - {otherwise: capacity_mw * 0.9}
  examples:
    - {given: {capacity_mw: 10, hours: 1}, expect: 5}
- id: least-size
  title: The unit has at least 1 MW
  cite: {document: code, clause: "2"}
  basis: source
  summary: Smaller units cannot qualify.
  for: unit
  stage: qualification
  withholds: [qualified_mw]
  require: capacity_mw >= 1
  message: It has {capacity_mw} MW.
  examples:
    - {given: {capacity_mw: 0.5}, expect: fail}
- id: answer-date
  title: Date of the answer
  cite: {document: code, clause: "3"}
  basis: source
  summary: The operator answers within two working days.
  for: unit
  figure: answer_on
  formula: add_working_days(asked_on, 2)
  examples:
    - {given: {asked_on: 2026-12-30}, expect: 2027-01-04}
- id: delivered
  title: Award that stands
  cite: {document: code, clause: "4"}
  basis: source
  summary: The award stands as far as the unit is built.
  for: unit
  stage: delivery
  figure: delivered_mw
  formula: min(awarded_mw, built_mw)
  examples:
    - {given: {awarded_mw: 9, built_mw: 7}, expect: 7}
