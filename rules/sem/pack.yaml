format: 1
id: sem
title: Single Electricity Market (Ireland and Northern Ireland), Capacity Market Code
summary: >
  Qualification and delivery, as far as the 2018 de-rating consultation and modification proposal
  Mod_06_19v3 show the Code. Both are proposals: this pack is not the Code in force.

documents:
  cmc:
    short: CMC
    title: Capacity Market Code, May 2019
    status: known only as quoted in Mod_06_19v3 and the consultation
  consultation:
    short: De-rating consultation
    title: >-
      EirGrid and SONI, "I-SEM Capacity Mechanism: Consultation on Additions and Modifications to
      the Capacity Requirement & De-rating Factor Calculation Methodology", March 2018
    status: consultation
  mod-06-19:
    short: Mod_06_19v3
    title: >-
      EirGrid and SONI, "Modification to the Proportion of Delivered Capacity calculation
      (G.3.1.4)", Mod_06_19v3, May 2019
    status: proposal

versions:
  2019-05: {from: 2019-05-01, title: The Code as Mod_06_19v3 found it}

records:
  unit:
    description: A Candidate Unit, one generator of an aggregated unit, or one tranche of a unit.
    key: [unit_id, tranche_id]
    nested: tranches
    headline:
      - derating_factor_total
      - derated_total_mw
      - gross_derated_existing_mw
      - gross_derated_new_mw
      - proportion_delivered
      - completion
    measures: [derated_total_mw, gross_derated_total_mw, proportion_delivered]
    totals_by: [technology_class, participant_id]
    totals_if: is_current
    fields:
      unit_id:
        type: text
        required: true
        description: Names the unit. It repeats only on the rows of the unit's tranches.
        aliases: [Unit, Candidate Unit, Candidate Unit ID, Generator Unit ID]
      participant_id:
        type: text
        description: Who submits the unit. Used for the totals in a diff.
        aliases: [Participant]
      technology_class: &technology_class
        type: text
        description: Picks the de-rating curve.
        aliases: [Technology, Class, Tech Class]
        search: {values: []}
        choices:
          gas_turbine: []
          steam_turbine: []
          hydro: []
          pumped_hydro_storage: [Pumped Hydro, Pumped Storage]
          other_storage: [Battery, Battery Storage]
          dsu: [Demand Side Unit]
          wind: []
          solar: [Solar PV]
          interconnector: []
          system_wide: []
      initial_capacity_total_mw:
        unit: MW
        minimum: 0
        description: Initial Capacity (Total), existing and new together.
        aliases: [ICT, Total Initial Capacity]
        search: {values: [20, 10, 40, 50, 100], edges: true}
      initial_capacity_existing_mw:
        unit: MW
        minimum: 0
        description: Initial Capacity (Existing). Write 0 for a wholly new unit.
        aliases: [ICE, Existing Initial Capacity]
        search: {of: initial_capacity_total_mw, values: [0, 0.5, 1]}
      max_on_time_total_h:
        unit: h
        minimum: 0
        unlimited: true
        description: Hours of storage at total capacity; for a DSU, its Maximum Down Time.
        aliases: [Initial Maximum On Time (Total), Maximum On Time (Total), Maximum Down Time (Total)]
        search: {values: [2, 0.25, 0.75, 1, 1.2, 1.8, 2.4, 4, 6], edges: true}
      max_on_time_existing_h:
        unit: h
        minimum: 0
        unlimited: true
        description: The same, at existing capacity.
        aliases:
          - Initial Maximum On Time (Existing)
          - Maximum On Time (Existing)
          - Maximum Down Time (Existing)
        search: {of: max_on_time_total_h, values: [1]}
      run_hour_limit_h:
        unit: h
        minimum: 0
        maximum: 8784
        description: Hours that the unit may run in a year. Blank is no limit.
        aliases: [Annual Run Hour Limit, Run Hours Limit]
        blank_words: [none, no limit, unlimited]
        search: {values: [null, 170, 100, 300, 500]}
      nominated_existing_mw:
        unit: MW
        minimum: 0
        description: Nominated Gross De-Rated Capacity (Existing). Needed if there is any.
        aliases: [Nominated Gross De-Rated Capacity (Existing), Gross De-Rated Capacity (Existing)]
        search: {of: existing_nomination_max_mw, values: [1, 0.5]}
      nominated_new_mw:
        unit: MW
        minimum: 0
        description: Nominated Gross De-Rated Capacity (New). Needed if there is any.
        aliases: [Nominated Gross De-Rated Capacity (New), Gross De-Rated Capacity (New)]
        search: {of: new_nomination_max_mw, values: [1, 0.5]}
      alternative_qualification:
        type: boolean
        description: Whether the operators' own values replace the nominations. Blank is no.
        aliases: [Alternative Qualification Process]
      reservoir_id:
        type: text
        description: Shared by the units that draw on one store.
        aliases: [Reservoir]
        blank_words: [none]
      reservoir_mwh:
        unit: MWh
        minimum: 0
        description: The whole of that store. State it on one of its rows, or alike on all.
        aliases: [Reservoir Size, Reservoir Volume, Reservoir Capacity]
      aggregated_unit_id:
        type: text
        description: Shared by the generators of an Aggregated Generator Unit.
        aliases: [Aggregated Unit, Aggregated Generator Unit, AGU, AGU ID]
        blank_words: [none]
      cmu_id:
        type: text
        description: Shared by the units of a Capacity Market Unit.
        aliases: [CMU, Capacity Market Unit, Capacity Market Unit ID]
        blank_words: [none]
      awarded_mw:
        unit: MW
        minimum: 0
        description: Awarded Capacity, existing and new together.
        aliases: [Awarded Capacity, Awarded Capacity (Total)]
        search: {of: gross_derated_total_mw, values: [1, 0.5, 0.25]}
      awarded_existing_mw:
        unit: MW
        minimum: 0
        description: Awarded Existing Capacity. Needed if there is existing capacity.
        aliases: [Awarded Existing Capacity, Awarded Capacity (Existing)]
        search: {of: gross_derated_existing_mw, values: [1]}
      commissioned_mw:
        unit: MW
        minimum: 0
        description: Grid Code Commissioned Capacity of the whole unit. Turns on the delivery rules.
        aliases: [Grid Code Commissioned Capacity, Commissioned Capacity, GCC]
        search: {of: initial_capacity_total_mw, values: [1, 0.5, 0.75, 0.9]}
      commissioned_max_on_time_h:
        unit: h
        minimum: 0
        unlimited: true
        description: Grid Code Commissioned Maximum On Time; for a DSU, its Maximum Down Time.
        aliases: [Grid Code Commissioned Maximum On Time, Commissioned Maximum On Time]
        search: {of: max_on_time_total_h, values: [1, 0.5, 0.25, 2]}
      registered_gross_derating_factor:
        description: The Gross De-Rating Factor in the register. In delivery it stands for the computed one.
        aliases: [Registered Gross De-Rating Factor, Gross De-Rating Factor]
      unqualified_mw:
        unit: MW
        minimum: 0
        description: Commissioned capacity that never qualified. Blank is none.
      tranche_id:
        type: text
        description: Set on each row of a unit that has several tranches of new capacity.
        aliases: [Tranche]
      qualified_on: {type: date, description: When the tranche qualified.}
      commissioned_on: {type: date, description: When the tranche was commissioned. Blank is not yet.}
      tranche_initial_mw:
        unit: MW
        minimum: 0
        description: The Initial Capacity that this tranche itself adds.
      tranche_awarded_mw:
        unit: MW
        minimum: 0
        description: The Awarded Capacity that this tranche itself adds.
      withdrawn_initial_mw:
        unit: MW
        minimum: 0
        description: How much of its Initial Capacity went unallocated or was terminated. Blank is none.
      withdrawn_awarded_mw:
        unit: MW
        minimum: 0
        description: How much of its Awarded Capacity was terminated or reduced. Blank is none.
      withdrawn_on: {type: date, description: When that happened.}

  unit_rows:
    description: The rows that share a unit_id.
    group: unit
    key: [unit_id]
    hidden: true
  reservoir:
    description: The units that draw on one store.
    group: unit
    key: [reservoir_id]
    headline: [stored_mwh, existing_h, total_h]
  aggregated_unit:
    description: The generators of an Aggregated Generator Unit.
    group: unit
    key: [aggregated_unit_id]
    headline: [derated_total_mw, gross_derated_existing_mw, gross_derated_new_mw, gross_derated_total_mw]
  cmu:
    description: The units of a Capacity Market Unit.
    group: unit
    key: [cmu_id]
    headline: [derated_total_mw, gross_derated_existing_mw, gross_derated_new_mw, gross_derated_total_mw]

parameters:
  inctol:
    description: How far above its de-rated capacity a unit may nominate.
    by: technology_class
    value: 0
    minimum: 0
    maximum: 1
    cite: {document: cmc, clause: E.8.2}
    basis: assumed
  dectol:
    description: How far below its de-rated capacity a unit may nominate.
    by: technology_class
    value: 0
    values: {dsu: 1}
    minimum: 0
    maximum: 1
    cite: {document: cmc, clause: E.8.2}
    basis: assumed
  dsu_storage_below_h:
    description: A DSU with a shorter Maximum Down Time is de-rated as storage.
    unit: h
    value: 6
    minimum: 0
    cite: {document: consultation, clause: "5.2"}
    basis: source
  variable_classes:
    <<: *technology_class
    description: The classes of Variable Generator Units.
    value: [wind, solar]
    cite: {document: cmc, clause: E.2.1.1(e)}
    basis: reported
  storage_classes:
    <<: *technology_class
    description: The classes that are de-rated by duration.
    value: [pumped_hydro_storage, other_storage]
    cite: {document: consultation, clause: "4.3"}
    basis: source
  substantial_completion_share:
    description: The share of new capacity that makes Substantial Completion.
    value: 0.9
    minimum: 0
    maximum: 1
    cite: {document: mod-06-19}
    basis: source
  minimum_completion_share:
    description: The share of new capacity that makes Minimum Completion.
    value: 0.5
    minimum: 0
    maximum: 1
    cite: {document: mod-06-19}
    basis: source

table_keys:
  technology_class: *technology_class

tables:
  2018-19-t1:
    file: tables/2018-19-t1.csv
    title: Other Storage up to 40 MW, 2018/19 T-1 auction, as Table 3 of the consultation reprints it
    status: published
    cite: {document: consultation, clause: "5.2"}
  consultation-table-2:
    file: tables/consultation-table-2.csv
    title: Pumped Hydro Storage up to 100 MW, from the consultation's sample calculation
    status: illustrative
    cite: {document: consultation, clause: 4.3.1}
  invented:
    file: tables/invented.csv
    title: Made-up factors for every class, for the samples
    status: invented
