format: 1
id: pjm
title: PJM capacity value for advanced storage
summary: >
  The two procedures that PJM put to a subgroup in December 2013. They are proposals, and not how
  PJM values storage today.

documents:
  slides:
    short: PJM storage proposal
    title: PJM, "Determination of Capacity Value for Advanced Storage Resources", December 2013
    status: proposal

versions:
  2013-12: {from: 2013-12-04, title: Procedure 1}

records:
  resource:
    label: Resource
    description: One storage resource in one Delivery Year.
    key: [resource_id, delivery_year]
    headline: [duration_h, capacity_value_mw, ucap_mw]
    measures: [capacity_value_mw, ucap_mw]
    totals_by: [category, location]
    fields:
      resource_id: {label: Resource, type: text, required: true, description: Unique within a Delivery Year.}
      net_max_mw:
        label: Net Max Capacity
        unit: MW
        minimum: 0
        description: Net Max Capacity.
        search: {values: [10, 20, 100], edges: true}
      storage_mwh:
        label: Storage Capability
        unit: MWh
        minimum: 0
        description: Storage capability.
        search: {values: [20, 10, 30, 48, 60, 100, 200], edges: true}
      category:
        label: Category
        type: text
        description: The product that the resource is offered as.
        search: {values: []}
        choices:
          6h: ["6", 6 hour, 6 hours, 6 Hour Advanced Storage]
          10h: ["10", 10 hour, 10 hours, 10 Hour Advanced Storage]
      unavailability_rate:
        {label: Unavailability Rate, minimum: 0, maximum: 1, description: Reduces capacity value to UCAP., search: {values: [0.05, 0]}}
      location: {label: Location, type: text, description: Resources at one location share a category.}
      bus: {label: Bus, type: text, description: Needed for a resource in an aggregate.}
      design: {label: Design and Technology, type: text, description: Design and technology. Needed for a resource in an aggregate.}
      aggregate_id: {label: Aggregate, type: text, blank_words: [none], description: Shared by resources offered together.}
      delivery_year: {label: Delivery Year, type: text, description: Such as 2017/18.}
      offered_mw:
        {label: UCAP Offered, unit: MW, minimum: 0, description: UCAP offered. Checked if given., search: {of: ucap_mw, values: [1, 0.5]}}
      summer_test: &test
        label: Summer Capability Test
        type: boolean
        description: Whether the summer capability test is done. Operating data may stand for it.
        aliases: [summer_test_passed]
        search: {values: ["yes"]}
      winter_test:
        label: Winter Capability Test
        <<: *test
        description: The same for the winter test.
        aliases: [winter_test_passed]
  resource_rows: {group: resource, key: [resource_id, delivery_year], hidden: true}
  site: {group: resource, key: [location, delivery_year], hidden: true}
  same_category: {group: resource, key: [category], hidden: true}
  aggregate:
    label: Aggregate
    description: Resources offered together.
    group: resource
    key: [aggregate_id, delivery_year]
    headline: [capacity_value_mw, ucap_mw]

claims:
  - says: No resource is valued above its Net Max Capacity.
    formula: ucap_mw <= net_max_mw

parameters:
  category_hours:
    description: The hours over which each category spreads its energy.
    unit: h
    by: category
    value: 10
    values: {6h: 6}
    minimum: 0.001
    cite: {document: slides, clause: Procedure 1}
    basis: source
  shortest_plausible_h:
    {description: "A shorter duration is queried, since the capacity is likelier to be in kW.", unit: h, value: 0.05, minimum: 0, cite: {document: slides}, basis: assumed}
  longest_plausible_h:
    {description: "A longer duration is queried, since the energy is likelier to be in kWh.", unit: h, value: 48, minimum: 0, cite: {document: slides}, basis: assumed}

table_keys:
  technology_class: {type: text, choices: [storage]}

tables:
  illustration:
    file: tables/illustration.csv
    title: The three discount factors of the Procedure 2 example
    status: illustrative
    cite: {document: slides, clause: Procedure 2}
