format: 1
id: gb-cm
title: Great Britain Capacity Market
summary: >
  De-rated capacity, minimum capacity and Substantial Completion, on NESO's register as it is
  published, and the availability method for de-rating factors. The Rules themselves were not read.

documents:
  rules:
    short: CM Rules
    title: Capacity Market Rules 2014
    status: known second-hand
  regulations:
    short: Electricity Capacity Regulations 2014
    title: The Electricity Capacity Regulations 2014
    status: known second-hand
  mod-06-19:
    short: CM Rules, quoted in Mod_06_19v3
    title: >-
      EirGrid and SONI, "Modification to the Proportion of Delivered Capacity calculation
      (G.3.1.4)", Mod_06_19v3, May 2019
    status: proposal
  consultation:
    short: Embedded de-rating consultation
    title: >-
      National Grid ESO, "De-rating factor methodology for conventional embedded generation
      technologies", January 2022
    status: consultation

versions:
  "2014": {from: 2014-08-01, title: A minimum of 2 MW}
  "2020": {from: 2020-07-04, title: A minimum of 1 MW, set: {minimum_capacity_mw: 1}}

records:
  component:
    description: One row of the register's components file.
    key: [component_id]
    headline: [connection_mw, derating_factor, derated_mw]
    measures: [derated_mw]
    totals_by: [technology_class]
    fields:
      auction: &auction
        type: text
        description: Picks the factors. It may be blank if the tables name no auction.
        aliases: [Auction Name]
      cmu_id: {type: text, required: true, description: The Capacity Market Unit.}
      component_id: {type: text, description: Names the row. The register repeats some.}
      auction_type: {type: text, aliases: [Type], description: Not used by any rule.}
      delivery_year: {type: text, description: Not used by any rule.}
      technology_class: &technology_class
        type: text
        description: Any class that the tables have. For storage, its name includes the duration.
        aliases: [Generating Technology Class]
        open: true
        search: {values: []}
        choices:
          ccgt: [Combined Cycle Gas Turbine (CCGT)]
          ocgt: [Open Cycle Gas Turbine (OCGT)]
          chp: [Combined Heat and Power (CHP)]
          reciprocating_engines: []
          energy_from_waste: []
          biomass: []
      primary_fuel: {type: text, aliases: [Primary Fuel of Component], description: Not used by any rule.}
      connection_mw:
        unit: MW
        minimum: 0
        description: Connection Capacity, or DSR Capacity.
        aliases: [Connection / DSR Capacity, Connection Capacity]
        search: {values: [10, 0.5, 1.5, 50], edges: true}
      stated_derated_mw:
        unit: MW
        minimum: 0
        description: The De-rated Capacity that the row states.
        aliases: [De-Rated Capacity, derated_mw]
        search: {of: derated_mw, values: [1]}
      pre_refurbishing_mw:
        {unit: MW, minimum: 0, aliases: [Pre-Refurbishing De-Rated Capacity], description: Not checked.}
      post_refurbishing_mw:
        {unit: MW, minimum: 0, aliases: [Post-Refurbishing De-Rated Capacity], description: Not checked.}
      physical_mw:
        unit: MW
        minimum: 0
        description: Physical capacity that is Operational. Turns on Substantial Completion.
        aliases: [Physical Capacity]
        search: {of: connection_mw, values: [null, 1, 0.9, 0.85, 0.5]}
      obligation_mw:
        unit: MW
        minimum: 0
        description: The whole CMU's Capacity Obligation. State it on one row, or alike on all.
        aliases: [Capacity Obligation]
        search: {of: derated_mw, values: [1]}
  cmu:
    description: The components of one Capacity Market Unit in one auction.
    group: component
    key: [cmu_id, auction]
    headline: [total_connection_mw, derated_physical_mw, proportion_delivered]
    measures: [total_connection_mw, proportion_delivered]

parameters:
  minimum_capacity_mw:
    description: The least Connection Capacity of a CMU.
    unit: MW
    value: 2
    minimum: 0
    cite: {document: regulations, clause: reg. 15(4)}
    basis: reported
  substantial_completion_share:
    description: The share of the Capacity Obligation that makes Substantial Completion.
    value: 0.9
    minimum: 0
    maximum: 1
    cite: {document: mod-06-19}
    basis: source
  rounding_allowance_mw:
    description: How far sharing out a rounded CMU total can move a component.
    unit: MW
    value: 0.001
    minimum: 0
    cite: {document: rules, clause: "1.2"}
    basis: derived

table_keys:
  auction: *auction
  technology_class: *technology_class
table_extras: [Primary Fuel Type]

tables:
  invented:
    file: tables/invented.csv
    title: Made-up factors for any auction, for the samples
    status: invented
