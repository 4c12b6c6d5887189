- id: offered
  title: Offered Capacity
  cite: &clause {document: code, clause: "2"}
  basis: source
  summary: The sum over the unit's offers.
  for: unit
  figure: offered_mw
  formula: sum(o.quantity_mw for o in linked(offer))
  examples:
    - {with: {offer: [{quantity_mw: 30}, {quantity_mw: 500 kW}]}, expect: 30.5}

- id: offered-within-capacity
  title: The offers are within the unit's capacity
  cite: *clause
  basis: source
  summary: A unit cannot sell more than it has.
  for: unit
  require: offered_mw <= capacity_mw
  message: Its offers add up to {offered_mw} MW, and its capacity is {capacity_mw} MW.
  examples:
    - {given: {offered_mw: 50, capacity_mw: 50}, expect: pass}
    - {given: {offered_mw: 50.001, capacity_mw: 50}, expect: fail}

- id: offer-count
  title: There are not too many offers
  cite: *clause
  basis: source
  summary: A unit makes up to five.
  for: unit
  require: count(linked(offer)) <= most_offers
  message: It makes {count(linked(offer))} offers, and may make {most_offers}.
  examples:
    - {with: {offer: [{}, {}, {}, {}, {}]}, expect: pass}
    - {with: {offer: [{}, {}, {}, {}, {}, {}]}, expect: fail}

- id: prices-rise
  title: Prices rise with each step
  cite: *clause
  basis: source
  summary: An offer is dearer than every earlier one of its unit.
  for: offer
  require: all(o.price < price for o in unit.linked(offer) if o.step < step)
  message: Step {step} is at €{price}/MW, which is not above every earlier step.
  examples:
    - {given: {step: 3, price: 51}, with: {offer: [{step: 1, price: 40}, {step: 2, price: 50}]}, expect: pass}
    - {given: {step: 3, price: 50}, with: {offer: [{step: 1, price: 40}, {step: 2, price: 50}]}, expect: fail}
