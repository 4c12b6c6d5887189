id: run-hour-dectol
title: A downward tolerance for units with limited run hours
status: put out for consultation
cite: {document: consultation, clause: "5.1"}
summary: A unit that states a run-hour limit may nominate less than its de-rated capacity.

claims:
  - says: It only widens the choice, so a unit that passed still does.
    formula: not before(passes) or after(passes)
    tables: invented

parameters:
  run_hour_dectol:
    description: DECTOL for a unit with a run-hour limit. The source gives no figure.
    value: 1
    minimum: 0
    maximum: 1
    cite: {document: consultation, clause: "5.1"}
    basis: assumed

replace:
  - id: unit-dectol
    basis: derived
    summary: A run-hour limit brings a tolerance.
    assumes: It never takes away a wider tolerance.
    ordered: true
    cases:
      - {if: technology_class in variable_classes, then: 1}
      - {if: given(run_hour_limit_h), then: "max(class_dectol(), run_hour_dectol)"}
      - {otherwise: class_dectol()}
    examples:
      - {given: {technology_class: gas_turbine, run_hour_limit_h: 500}, expect: 1}
      - {given: {technology_class: gas_turbine}, expect: 0}
      - {given: {technology_class: dsu, run_hour_limit_h: 500}, set: {run_hour_dectol: 0.2}, expect: 1}
      - {given: {technology_class: wind}, expect: 1}
