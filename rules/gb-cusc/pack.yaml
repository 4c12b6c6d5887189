format: 1
id: gb-cusc
title: Great Britain CUSC, Annual Load Factor
summary: >
  One year's load factor for transmission charges, and two proposals to net off the demand of
  storage. The CUSC itself was not read, and its averaging over five years is not covered.

documents:
  alternative:
    short: CMP393 Alternative 2
    title: Field, CUSC Alternative Form, "CMP393 Alternative Request 2"
    status: proposal

versions:
  baseline: {from: 1900-01-01, title: "The load factor before CMP393, whose start date the source does not give"}

records:
  station:
    description: One station in one year.
    key: [station_id, year]
    headline: [generation_mwh, demand_mwh, annual_load_factor]
    measures: [annual_load_factor]
    fields:
      station_id: {type: text, required: true, aliases: [Station, Power Station], description: Unique within a year.}
      year: {type: text, aliases: [Charging Year], description: Such as 2022/23.}
      tec_mw:
        unit: MW
        minimum: 0
        description: Transmission Entry Capacity.
        aliases: [Transmission Entry Capacity]
        search: {values: [100, 50], edges: true}
      generation_mwh:
        unit: MWh
        minimum: 0
        description: Energy generated in the year.
        aliases: [Generation Volume]
        search: {values: [100000, 50000], edges: true}
      demand_mwh:
        unit: MWh
        minimum: 0
        description: Energy taken in the year, as a positive number.
        aliases: [Demand Volume]
        search: {of: generation_mwh, values: [1.1, 1.5, 0]}
      dispatchable_demand:
        type: boolean
        description: Whether all its demand is dispatchable.
        search: {values: ["yes", "no"]}
  station_rows: {group: station, key: [station_id, year], hidden: true}

parameters:
  hours_in_year:
    description: 24 times 365, in a leap year too.
    unit: h
    value: 8760
    minimum: 1
    cite: {document: alternative}
    basis: source
