format: 1
id: gb-cusc
title: Great Britain CUSC, Annual Load Factor
summary: >
  One year's load factor, the wider tariff that rests on it, and two proposals to net off the demand
  of storage. The CUSC itself was not read, and its averaging over five years is not covered.

documents:
  alternative:
    short: CMP393 Alternative 2
    title: Field, CUSC Alternative Form, "CMP393 Alternative Request 2"
    status: proposal
  tariffs:
    short: Final TNUoS Tariffs 2026/27
    title: NESO, "Final TNUoS Tariffs for 2026/27"
    status: published

versions:
  baseline: {from: 1900-01-01, title: "The load factor before CMP393, whose start date the source does not give"}

records:
  station:
    label: Power Station
    description: One station in one year.
    links: [tariff]
    key: [station_id, year]
    headline: [generation_mwh, demand_mwh, annual_load_factor, wider_tariff_gbp_per_kw, wider_charge_gbp]
    measures: [wider_charge_gbp, annual_load_factor]
    costs: [wider_charge_gbp]
    fields:
      station_id: {label: Power Station, type: text, required: true, aliases: [Station], description: Unique within a year.}
      year: {label: Charging Year, type: text, description: Such as 2022/23.}
      tec_mw:
        label: Transmission Entry Capacity
        unit: MW
        minimum: 0
        description: Transmission Entry Capacity.
        search: {values: [100, 50], edges: true}
      generation_mwh:
        label: Generation Volume
        unit: MWh
        minimum: 0
        description: Energy generated in the year.
        search: {values: [100000, 50000], edges: true}
      demand_mwh:
        label: Demand Volume
        unit: MWh
        minimum: 0
        description: Energy taken in the year, as a positive number.
        search: {of: generation_mwh, values: [1.1, 1.5, 0]}
      dispatchable_demand:
        label: Dispatchable Demand
        type: boolean
        description: Whether all its demand is dispatchable. Not needed if it has none.
        search: {values: ["yes", "no"]}
      peak_metered_mw: {label: Greatest Metered Power, unit: MW, minimum: 0, description: A study fills it in from the metering.}
      zone: {label: Generation Zone, type: text, description: Picks the tariffs.}
      charging_class:
        label: Charging Class
        type: text
        description: Picks the formula. Storage is conventional carbon.
        choices: [conventional_carbon, conventional_low_carbon, intermittent]
  tariff:
    description: One year's wider tariffs for each zone.
    reference: true
    key: [zone]
    extras: [name, conventional_carbon_alf40, conventional_low_carbon_alf75, intermittent_alf45]
    fields:
      zone: {label: Generation Zone, type: text}
      peak: {label: System Peak Tariff, unit: GBP/kW}
      year_round_shared: {label: Shared Year Round Tariff, unit: GBP/kW}
      year_round_not_shared: {label: Not Shared Year Round Tariff, unit: GBP/kW}
      adjustment: {label: Adjustment Tariff, unit: GBP/kW}
  station_rows: {group: station, key: [station_id, year], hidden: true}

parameters:
  implausible_reading_multiple:
    description: A half hour above this multiple of entry capacity is a false reading.
    value: 2
    minimum: 1
    cite: {document: alternative}
    basis: assumed
  hours_in_year:
    description: 24 times 365, in a leap year too.
    unit: h
    value: 8760
    minimum: 1
    cite: {document: alternative}
    basis: source
