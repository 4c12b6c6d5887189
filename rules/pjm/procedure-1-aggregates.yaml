- id: aggregate-one-design
  title: The aggregate's resources are of similar design
  cite: {document: slides, clause: Procedure 1}
  basis: derived
  summary: The slides ask for similar designs. Differing names may still be similar, so they are queried.
  for: aggregate
  require: distinct(r.design for r in members) == 1
  severity: query
  message: >
    The resources of {aggregate_id} are {listed(r.design for r in members)}. Only resources of
    similar design and technology may be aggregated.
  examples:
    - {with: {resource: [{design: Li-ion}, {design: Li-ion}]}, expect: pass}
    - {with: {resource: [{design: Li-ion}, {design: Flow}]}, expect: query}

- id: aggregate-one-bus
  title: The aggregate is on one bus
  cite: {document: slides, clause: Procedure 1}
  basis: source
  summary: Only resources that are alike may be aggregated.
  for: aggregate
  require: distinct(r.bus for r in members) == 1
  message: >
    The resources of {aggregate_id} have {distinct(r.bus for r in members)} different buses.
    Only resources with the same one may be aggregated.
  examples:
    - {with: {resource: [{bus: B1}, {bus: B1}]}, expect: pass}
    - {with: {resource: [{bus: B1}, {bus: B2}]}, expect: fail}

- id: aggregate-equal-values
  title: The aggregate's resources have equal Capacity Values
  cite: {document: slides, clause: Procedure 1}
  basis: source
  summary: Only resources that are alike may be aggregated.
  for: aggregate
  require: distinct(r.capacity_value_mw for r in members) == 1
  message: >
    The resources of {aggregate_id} have {distinct(r.capacity_value_mw for r in members)} different Capacity Values.
    Only resources with the same one may be aggregated.
  examples:
    - {with: {resource: [{capacity_value_mw: 5}, {capacity_value_mw: 5}]}, expect: pass}
    - {with: {resource: [{capacity_value_mw: 5}, {capacity_value_mw: 6}]}, expect: fail}

- id: aggregate-capacity-value
  title: Capacity Value of the aggregate
  cite: {document: slides, clause: Procedure 1}
  basis: derived
  summary: The sum over its resources.
  for: aggregate
  figure: capacity_value_mw
  formula: sum(r.capacity_value_mw for r in members)
  examples:
    - {with: {resource: [{capacity_value_mw: 5}, {capacity_value_mw: 5}]}, expect: 10}

- id: aggregate-ucap
  title: Unforced capacity of the aggregate
  cite: {document: slides, clause: Procedure 1}
  basis: derived
  summary: The sum over its resources.
  for: aggregate
  figure: ucap_mw
  formula: sum(r.ucap_mw for r in members)
  examples:
    - {with: {resource: [{ucap_mw: 5}, {ucap_mw: 5}]}, expect: 10}
