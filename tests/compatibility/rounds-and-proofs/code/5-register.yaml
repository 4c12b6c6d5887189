- id: in-register
  title: The unit is registered for its capacity
  cite: {document: code, clause: "5"}
  basis: source
  summary: Checked where the operator gives its register.
  for: unit
  when: supplied(registered)
  require: given(registered.unit_id) and capacity_mw <= registered.registered_mw
  field: capacity_mw
  message: >
    Its capacity is {capacity_mw} MW, and the register has
    {registered.registered_mw if given(registered.unit_id) else 0} MW.
  examples:
    - {given: {capacity_mw: 50, registered.registered_mw: 50}, expect: pass}
    - {given: {capacity_mw: 51, registered.registered_mw: 50}, expect: fail}
    - {given: {capacity_mw: 50}, with: {registered: []}, expect: fail}
    - {given: {capacity_mw: 50}, expect: not_applicable}
