- id: zone-currency
  title: Currency of the zone
  cite: &clause {document: code, clause: "3"}
  basis: source
  summary: A unit offers in the currency of its zone.
  for: unit
  figure: currency
  formula: cap.currency
  examples:
    - {given: {zone: North}, expect: GBP}
    - {given: {zone: Moon}, expect: missing_input}

- id: zone-cap
  title: Price Cap
  cite: *clause
  basis: source
  summary: Each zone has its own, set in euro.
  for: unit
  figure: price_cap
  formula: cap.most
  examples:
    - {given: {zone: South}, expect: "€150,000"}

- id: price
  title: Price
  cite: *clause
  basis: source
  summary: A price in sterling is turned into euro at the Code's rate.
  for: offer
  figure: price
  unit: EUR/MW
  formula: price_eur if unit.currency == 'EUR' else price_gbp * exchange_rate
  examples:
    - {given: {unit.zone: South, price_eur: 100}, expect: 100}
    - {given: {unit.zone: North, price_gbp: 100}, expect: 120}
    - {given: {unit.zone: North, price_eur: 100}, expect: missing_input}

- id: price-cap
  title: The price is within the cap
  cite: *clause
  basis: source
  summary: The cap itself is accepted.
  for: offer
  require: price <= unit.price_cap
  message: The price is €{price}/MW, and the cap in zone {unit.zone} is €{unit.price_cap}/MW.
  examples:
    - {given: {unit.zone: North, price_gbp: 120000}, expect: pass}
    - {given: {unit.zone: North, price_gbp: 120000.01}, expect: fail}
