"""A pack to start from: `capcode rules new --pack`."""

from capcode.authoring.scaffold import check_id

_FILES = {
    "pack.yaml": """\
# Test it:        capcode rules test ./NAME --mutate
# Check a file:   capcode check NAME/example.csv --rules ./NAME
# Write a form:   capcode template ./NAME --output form.xlsx
format: 1
id: "NAME"
title: The title of your code
documents:
  code: {short: Code, title: The title of your code, status: draft}
versions:
  first: {from: 2000-01-01}

records:
  unit:
    key: [unit_id]
    headline: [derated_mw]
    measures: [derated_mw]
    fields:
      unit_id: {type: text, required: true, label: Unit}
      capacity_mw: {unit: MW, minimum: 0, label: Capacity}
      offered_mw: {unit: MW, minimum: 0, label: Offered Capacity, suggest: derated_mw}
  unit_rows: {group: unit, key: [unit_id], hidden: true}

parameters:
  derating_factor:
    description: The share of its capacity that a unit may offer.
    value: 0.9
    minimum: 0
    maximum: 1
    cite: {document: code}
    basis: assumed
""",
    "offers.yaml": """\
# One file for each clause. `cite` takes the clause's number too: {document: code, clause: "4.2"}.
- id: derated
  title: De-Rated Capacity
  cite: {document: code}
  basis: assumed
  summary: An example of a figure. Put your own in its place.
  for: unit
  figure: derated_mw
  formula: round(capacity_mw * derating_factor, 3)
  examples:
    - {given: {capacity_mw: 10.005}, expect: 9.005}

- id: offer-within-derated
  title: The offer is within De-Rated Capacity
  cite: {document: code}
  basis: assumed
  summary: An example of a check.
  for: unit
  require: offered_mw <= derated_mw
  message: "{offered_mw} MW is offered, and at most {derated_mw} MW is accepted."
  examples:
    - {given: {capacity_mw: 100, offered_mw: 90}, expect: pass}
    - {given: {capacity_mw: 100, offered_mw: 90.001}, expect: fail}
    - {given: {capacity_mw: 100}, expect: missing_input}

- id: unique-id
  title: Each unit is listed once
  cite: {document: code}
  basis: assumed
  summary: A second row would count it twice.
  for: unit
  when: given(unit_id)
  require: count(unit_rows.members) == 1
  field: unit_id
  message: "{unit_id} is on more than one row."
  examples:
    - {given: {unit_id: A}, with: {unit: [{unit_id: B}]}, expect: pass}
    - {given: {unit_id: A}, with: {unit: [{unit_id: A}]}, expect: fail}
""",
    "example.csv": "unit_id,capacity_mw,offered_mw\nUNIT_1,100,90\n",
}


def new_pack(name: str) -> dict[str, str]:
    """Return the name and text of each file of a new pack."""
    check_id(name)
    return {file: text.replace("NAME", name) for file, text in _FILES.items()}
