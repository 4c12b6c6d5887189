title: Technology Class Weighted Average Availability
summary: >
  A class's factor is its units' mean availability at times of high demand, over their capacity,
  averaged over recent winters.
engine: availability

parameters:
  winter_months: &months
    description: The months of a winter, over which peaks and capacities are ranked.
    type: text
    choices: [july, august, september, october, november, december, january, february, march, april, may, june]
    value: [november, december, january, february]
    cite: &method {document: consultation}
    basis: assumed
  window_months:
    <<: *months
    description: >
      The months from which days are selected. The source states them for metered output, and calls
      the existing method similar.
    value: [december, january, february]
    basis: source
  window_weekdays:
    description: >
      The days of the week that can be selected. The source states them for metered output, and
      calls the existing method similar.
    type: text
    choices: [monday, tuesday, wednesday, thursday, friday, saturday, sunday]
    value: [monday, tuesday, wednesday, thursday, friday]
    cite: *method
    basis: source
  mel_first_period: &period
    description: The first settlement period of the window, from 07:00.
    value: 15
    minimum: 1
    maximum: 48
    whole: true
    cite: &rule {document: rules, clause: 2.3.5}
    basis: reported
  mel_last_period: {<<: *period, description: "Its last, to 19:00.", value: 38}
  mel_top_share: &share
    description: The share of days, by peak demand, on which availability is measured.
    value: 0.5
    minimum: 0
    maximum: 1
    cite: *rule
    basis: reported
  ccgt_top_share: {<<: *share, description: The same for CCGTs., value: 0.1}
  capacity_percentile: {<<: *share, description: The percentile of a unit's readings that is its capacity., value: 0.95}
  mel_winters:
    description: How many winters are averaged.
    value: 7
    minimum: 1
    maximum: 50
    whole: true
    cite: *rule
    basis: reported
  uncovered_days_allowed:
    description: Days that may lack complete demand or prices before a winter is left out.
    value: 3
    minimum: 0
    whole: true
    cite: *method
    basis: assumed
  embedded_technologies:
    description: Technologies that are mostly embedded, and so have no Maximum Export Limits.
    type: text
    choices: &technologies
      ccgt: [Combined Cycle Gas Turbine]
      ocgt: [Open Cycle Gas Turbine]
      biomass: []
      chp: [Combined Heat and Power]
      coal: []
      hydro: []
      nuclear: []
      oil: []
      reciprocating_gas: [Reciprocating engine - gas]
      reciprocating_diesel: [Reciprocating engine - diesel]
      energy_from_waste: [EfW]
      other: []
    value: [reciprocating_gas, reciprocating_diesel, energy_from_waste]
    cite: *method
    basis: source

records:
  study:
    single: true
    fields:
      days_listed: {label: Days Listed, type: boolean}
      absent_is_zero: {label: Absent Readings Are Zero, type: boolean}
      has_demand: {label: Demand Given, type: boolean}
      has_prices: {label: System Prices Given, type: boolean}
  winter:
    key: [season]
    headline: [mel_day_count]
    fields:
      season: &season {label: Winter, type: text}
      metered: {label: Meter Data Given, type: boolean}
  site:
    description: A unit of the study, or a row of an Embedded Capacity Register.
    key: [unit_id]
    fields:
      unit_id:
        label: Unit or MPAN
        type: text
        aliases: [Export MPAN / MSID, Export MPAN, MPAN, BM Unit ID, Unit]
        blank_words: [Data not available, Data not applicable]
      technology: {label: Technology, type: text, choices: *technologies}
      stor: {label: STOR Contract, type: boolean, description: Whether it has a STOR contract. Blank is no.}
      capacity_mw: {label: Maximum Capacity, unit: MW, minimum: 0, description: Overrides the percentile.}
      registered_mw:
        label: Installed Capacity
        unit: MW
        minimum: 0
        aliases: [Energy Source & Energy Conversion Technology 1 - Registered Capacity (MW)]
        blank_words: [Data not available]
      energy_source:
        label: Energy Source
        type: text
        open: true
        aliases: [Energy Source 1]
        choices: {gas: [Fossil - Gas], oil: [Fossil - Oil, Diesel], waste: []}
      conversion:
        label: Energy Conversion Technology
        type: text
        open: true
        aliases: [Energy Conversion Technology 1]
        choices: {engine: [Engine (combustion / reciprocating)]}
      metered: {label: Matched in the Meter Data, type: boolean}
  technology:
    description: How much of the register was found in the meter data.
    key: [technology]
    headline: [sites, registered_mw, sites_matched, matched_mw, share_of_sites, share_of_mw]
    fields:
      technology: {label: Technology, type: text, choices: *technologies}
  unit_winter:
    description: One unit's contribution in one winter.
    key: [unit_id, season]
    links: [site, winter]
    headline: [technology, capacity_mw, days_known, mean_available_mw, counted]
    fields:
      unit_id: {label: Unit or MPAN, type: text}
      season: *season
  class_winter:
    key: [technology_class, season]
    headline: [units, capacity_mw, available_mw, availability, averaged]
    measures: [availability]
    fields:
      technology_class:
        label: Technology Class
        type: text
        choices: [ccgt, ocgt, biomass, chp, coal, hydro, nuclear, oil, reciprocating_engines,
                  reciprocating_gas, reciprocating_diesel, energy_from_waste]
      season: *season
  class_factor:
    group: class_winter
    key: [technology_class]
    headline: [winters, derating_factor]
    measures: [derating_factor]

output:
  kind: class_factor
  columns: {technology_class: technology_class, factor: derating_factor}
