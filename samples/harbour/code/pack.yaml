format: 1
id: harbour
title: The Harbour Code
summary: An invented code that uses linked records, reference data, dates and money.

documents:
  code: {short: Harbour Code, title: The Harbour Code, status: invented}

versions:
  "2024": {from: 2024-01-01, title: Older plant is spared the emission limit}
  "2026":
    from: 2026-01-01
    title: The emission limit holds for all plant
    replace:
      - id: emission-limit
        basis: source
        summary: No unit may emit more than the limit.
        require: co2 <= co2_limit
        examples:
          - {given: {co2: 550 g/kWh}, expect: pass}
          - {given: {co2: 0.551 t/MWh, finished_on: 2019-07-03}, expect: fail}

records:
  unit:
    key: [unit_id]
    links: [registered, cap]
    headline: [offered_mw, long_stop_on, charge_eur]
    measures: [offered_mw, charge_eur]
    costs: [charge_eur]
    fields:
      unit_id: {type: text, required: true, label: Candidate Unit}
      zone: {type: text, required: true, label: Currency Zone}
      capacity_year: {type: text, label: Capacity Year, description: Such as 2029/30.}
      capacity_mw: {unit: MW, minimum: 0, label: Capacity}
      finished_on: {type: date, label: Completion Date}
      co2: {unit: g/kWh, minimum: 0, label: Emissions}
      deposit_eur: {unit: EUR, minimum: 0, label: Deposit, suggest: charge_eur}
  offer:
    list: offers
    key: [unit_id, step]
    links: [unit]
    headline: [price]
    fields:
      unit_id: {type: text, required: true, label: Candidate Unit}
      step: {whole: true, minimum: 1, required: true, label: Step}
      price_eur: {unit: EUR/MW, minimum: 0, label: Price in euro}
      price_gbp: {unit: GBP/MW, minimum: 0, label: Price in sterling}
      quantity_mw: {unit: MW, minimum: 0, label: Quantity}
  registered:
    description: The operator's register.
    reference: true
    key: [unit_id]
    fields:
      unit_id: {type: text}
      registered_mw: {unit: MW, required: true, label: Registered Capacity}
  cap:
    reference: true
    file: tables/caps.csv
    key: [zone]
    fields:
      zone: {type: text}
      currency: {type: text, choices: [EUR, GBP], required: true}
      most: {unit: EUR/MW, required: true, label: Price Cap}
  rate:
    reference: true
    file: tables/rates.csv
    key: [starts]
    fields:
      starts: {type: date}
      ends: {type: date, required: true}
      rate: {unit: EUR/kW, required: true}

parameters:
  long_stop_months:
    description: How far into the Capacity Year a unit may be finished.
    unit: months
    value: 18
    whole: true
    cite: {document: code, clause: "1"}
    basis: source
  most_offers:
    {description: How many offers a unit may make., value: 5, whole: true, cite: {document: code, clause: "2"}, basis: source}
  exchange_rate:
    {description: Euro to the pound., unit: EUR/GBP, value: 1.2, cite: {document: code, clause: "3"}, basis: source}
  co2_limit:
    {description: The emission limit., unit: kg/MWh, value: 550, cite: {document: code, clause: "6"}, basis: source}
  older_plant_before:
    {description: Plant finished before this day is older plant., type: date, value: 2019-07-04, cite: {document: code, clause: "6"}, basis: source}
