id: storage-dectol
title: A downward tolerance for storage
status: put out for consultation
cite: {document: consultation, clause: 4.4.3}
summary: Storage may nominate less than its de-rated capacity, to keep energy for system services.

claims:
  - says: It only widens the choice, so a unit that passed still does.
    formula: not before(passes) or after(passes)
    tables: invented

parameters:
  storage_dectol:
    description: DECTOL for both storage classes. The source gives no figure; this is the DSUs'.
    value: 1
    minimum: 0
    maximum: 1
    cite: {document: consultation, clause: 4.4.3}
    basis: assumed

replace:
  - id: class-dectol
    basis: source
    summary: Both storage classes have a tolerance of their own.
    formula: storage_dectol if technology_class in storage_classes else dectol[technology_class]
    examples:
      - {given: {technology_class: other_storage}, expect: 1}
      - {given: {technology_class: pumped_hydro_storage}, set: {storage_dectol: 0.2}, expect: 0.2}
      - {given: {technology_class: gas_turbine}, expect: 0}
