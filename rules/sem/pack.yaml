format: 1
id: sem
title: Single Electricity Market (Ireland and Northern Ireland), Capacity Market Code
summary: >
  Qualification and delivery, as far as the 2018 de-rating consultation and modification proposal
  Mod_06_19v3 show the Code. Both are proposals: this pack is not the Code in force.

documents:
  cmc-2024:
    short: CMC (2024)
    title: Capacity Market Code, 2024
    status: known second-hand
  cmc:
    short: CMC
    title: Capacity Market Code, May 2019
    status: known only as quoted in Mod_06_19v3 and the consultation
    numbering: [A.1.1]
    headings: {Appendix E: Appendix E}
  consultation:
    short: De-rating consultation
    title: >-
      EirGrid and SONI, "I-SEM Capacity Mechanism: Consultation on Additions and Modifications to
      the Capacity Requirement & De-rating Factor Calculation Methodology", March 2018
    status: consultation
    numbering: ["1", "1.1"]
  mod-06-19:
    short: Mod_06_19v3
    title: >-
      EirGrid and SONI, "Modification to the Proportion of Delivered Capacity calculation
      (G.3.1.4)", Mod_06_19v3, May 2019
    status: proposal
    numbering: [A.1.1]
    headings:
      Explanation: Explanation of Proposed Change
      Drafting: Legal Drafting Change
      Glossary: Glossary (new definition)
      Appendix D: Appendix D, Paragraph
      Justification: Modification Proposal Justification
      Objectives: Code Objectives Furthered

versions:
  2019-05: {from: 2019-05-01, title: The Code as Mod_06_19v3 found it}

records:
  unit:
    description: A Candidate Unit, one generator of an aggregated unit, or one tranche of a unit.
    key: [unit_id, tranche_id]
    label: Unit
    nested: tranches
    links: [registered]
    headline:
      - derating_factor_total
      - derated_total_mw
      - gross_derated_existing_mw
      - gross_derated_new_mw
      - net_derated_total_mw
      - proportion_delivered
      - completion
    measures: [derated_total_mw, gross_derated_total_mw, proportion_delivered]
    totals_by: [technology_class, participant_id]
    totals_if: is_current
    # What a round grants is assumed, from how the market is described.
    stages:
      qualification:
        grants: {qualified_existing_mw: gross_derated_existing_mw, qualified_new_mw: gross_derated_new_mw}
        labels: {qualified_existing_mw: Qualified Capacity (Existing), qualified_new_mw: Qualified Capacity (New)}
        verb: [qualifies, qualify]
        words:
          granted: Qualified
          adjusted: Qualified with changes
          refused: Not qualified
          undetermined: Not yet determined
          withdrawn: Withdrawn
        shows: [technology_class, initial_capacity_total_mw, derating_factor_total]
        hands_over: [gross_derating_factor]
      delivery:
        grants: {standing_new_mw: award_standing_mw}
        labels: {standing_new_mw: Awarded New Capacity that stands}
        concerns: awarded_new_mw > 0
        requires: [commissioned_mw]
        reported: [commissioned_max_on_time_h, commissioned_on, unqualified_mw]
        each_row: true
        # Nothing new is built, and any existing plant is still there.
        counts_as:
          commissioned_mw: initial_capacity_existing_mw
          counted_commissioned_mw: >
            min(commissioned_mw, initial_capacity_existing_mw) if given(commissioned_mw)
            else initial_capacity_existing_mw
        verb: [keeps Awarded New Capacity, keep Awarded New Capacity]
        words:
          granted: Delivered
          adjusted: Delivered in part
          refused: Award does not stand
          undetermined: Not yet determined
          withdrawn: Withdrawn
        shows: [awarded_new_mw, commissioned_mw, judged_proportion]
    fields:
      unit_id:
        label: Candidate Unit
        type: text
        required: true
        description: Names the unit. It repeats only on the rows of the unit's tranches.
        aliases: [Unit, Candidate Unit, Candidate Unit ID, Generator Unit ID]
      participant_id:
        label: Participant
        type: text
        description: Who submits the unit. Used for totals, and held against the register.
        aliases: [Participant]
      technology_class: &technology_class
        label: Technology Class
        type: text
        description: >-
          Picks the de-rating curve. A DSU with a short Maximum Down Time is read from the curve of Other
          Storage, whatever rows the table has for DSUs.
        aliases: [Technology, Class, Tech Class]
        search: {values: []}
        choices:
          gas_turbine: [CCGT, OCGT]
          steam_turbine: []
          hydro: []
          pumped_hydro_storage: [Pumped Hydro, Pumped Storage]
          other_storage: [Battery, Battery Storage, BESS]
          dsu: [Demand Side Unit]
          wind: []
          solar: [Solar PV]
          interconnector: []
          system_wide: []
      initial_capacity_total_mw:
        label: Initial Capacity (Total)
        section: Qualification
        unit: MW
        minimum: 0
        description: Initial Capacity (Total), existing and new together.
        aliases: [ICT, Total Initial Capacity]
        search: {values: [20, 10, 40, 50, 100], edges: true}
      initial_capacity_existing_mw:
        label: Initial Capacity (Existing)
        section: Qualification
        unit: MW
        minimum: 0
        description: Initial Capacity (Existing). Write 0 for a wholly new unit.
        aliases: [ICE, Existing Initial Capacity]
        search: {of: initial_capacity_total_mw, values: [0, 0.5, 1]}
      max_on_time_total_h:
        label: Initial Maximum On Time (Total)
        section: Qualification
        unit: h
        minimum: 0
        unlimited: true
        description: Hours of storage at total capacity; for a DSU, its Maximum Down Time.
        aliases: [Initial Maximum On Time (Total), Maximum On Time (Total), Maximum Down Time (Total)]
        search: {values: [2, 0.25, 0.75, 1, 1.2, 1.8, 2.4, 4, 6], edges: true}
      max_on_time_existing_h:
        label: Initial Maximum On Time (Existing)
        section: Qualification
        unit: h
        minimum: 0
        unlimited: true
        description: The same, at existing capacity.
        aliases:
          - Initial Maximum On Time (Existing)
          - Maximum On Time (Existing)
          - Maximum Down Time (Existing)
        search: {of: max_on_time_total_h, values: [1]}
      storage_mwh:
        label: Storage Volume
        section: Qualification
        unit: MWh
        minimum: 0
        description: The unit's own store, in place of its total on-time.
        in_place_of: max_on_time_total_h
      auction: &auction
        label: Capacity Auction
        section: Qualification
        type: text
        description: Picks the tables, where they name auctions. Each tranche may have its own.
      run_hour_limit_h:
        label: Annual Run Hour Limit
        section: Qualification
        unit: h
        minimum: 0
        maximum: 8784
        description: Hours that the unit may run in a year. Blank is no limit.
        aliases: [Annual Run Hour Limit, Run Hours Limit]
        blank_words: [none, no limit, unlimited]
        search: {values: [null, 170, 100, 300, 500]}
      nominated_existing_mw:
        label: Nominated Gross De-Rated Capacity (Existing)
        section: Qualification
        unit: MW
        minimum: 0
        description: Nominated Gross De-Rated Capacity (Existing). Needed if there is any.
        aliases: [Nominated Gross De-Rated Capacity (Existing), Gross De-Rated Capacity (Existing)]
        suggest: existing_nomination_max_mw
        suggest_least: existing_nomination_min_mw
        search: {of: existing_nomination_max_mw, values: [1, 0.5]}
      nominated_new_mw:
        label: Nominated Gross De-Rated Capacity (New)
        section: Qualification
        unit: MW
        minimum: 0
        description: Nominated Gross De-Rated Capacity (New). Needed if there is any.
        aliases: [Nominated Gross De-Rated Capacity (New), Gross De-Rated Capacity (New)]
        suggest: new_nomination_max_mw
        suggest_least: new_nomination_min_mw
        search: {of: new_nomination_max_mw, values: [1, 0.5]}
      alternative_qualification:
        label: Alternative Qualification Process
        section: Qualification
        type: boolean
        description: Whether the operators' own values replace the nominations. Blank is no.
        aliases: [Alternative Qualification Process]
      reservoir_id:
        label: Reservoir ID
        section: Qualification
        type: text
        description: Shared by the units that draw on one store.
        shared_by: unit_rows
        blank_words: [none, "no", not applicable]
      reservoir_mwh:
        label: Reservoir Volume
        section: Qualification
        unit: MWh
        minimum: 0
        description: The whole of that store. State it on one of its rows, or alike on all.
        shared_by: reservoir
        aliases: [Reservoir Size, Reservoir Volume, Reservoir Capacity]
      aggregated_unit_id:
        label: Aggregated Generator Unit
        section: Qualification
        type: text
        description: Shared by the generators of an Aggregated Generator Unit.
        aliases: [Aggregated Unit, Aggregated Generator Unit, AGU, AGU ID]
        shared_by: unit_rows
        blank_words: [none, "no", not applicable]
      cmu_id:
        label: Capacity Market Unit
        section: Qualification
        type: text
        description: Shared by the units of a Capacity Market Unit.
        aliases: [CMU, Capacity Market Unit, Capacity Market Unit ID]
        shared_by: unit_rows
        blank_words: [none, "no", not applicable]
      awarded_mw:
        label: Awarded Capacity
        section: Delivery
        unit: MW
        minimum: 0
        description: Awarded Capacity, existing and new together.
        aliases: [Awarded Capacity, Awarded Capacity (Total)]
        search: {of: gross_derated_total_mw, values: [1, 0.5, 0.25]}
      awarded_existing_mw:
        label: Awarded Existing Capacity
        section: Delivery
        unit: MW
        minimum: 0
        description: Awarded Existing Capacity. Needed if there is existing capacity.
        aliases: [Awarded Existing Capacity, Awarded Capacity (Existing)]
        search: {of: gross_derated_existing_mw, values: [1]}
      held_new_mw:
        label: New Capacity That Qualified
        section: Delivery
        unit: MW
        minimum: 0
        description: The new capacity that the qualification round granted. The operator's rows give it.
        aliases: [qualified_new_mw]
      commissioned_mw:
        label: Grid Code Commissioned Capacity
        section: Delivery
        unit: MW
        minimum: 0
        description: Grid Code Commissioned Capacity of the whole unit. Turns on the delivery rules.
        shared_by: unit_rows
        aliases: [Grid Code Commissioned Capacity, Commissioned Capacity, GCC]
        search: {of: initial_capacity_total_mw, values: [1, 0.5, 0.75, 0.9]}
      commissioned_max_on_time_h:
        label: Grid Code Commissioned Maximum On Time
        section: Delivery
        unit: h
        minimum: 0
        unlimited: true
        description: Grid Code Commissioned Maximum On Time; for a DSU, its Maximum Down Time.
        shared_by: unit_rows
        aliases: [Grid Code Commissioned Maximum On Time, Commissioned Maximum On Time]
        search: {of: max_on_time_total_h, values: [1, 0.5, 0.25, 2]}
      registered_gross_derating_factor:
        label: Registered Gross De-Rating Factor
        section: Delivery
        description: The Gross De-Rating Factor in the register. In delivery it stands for the computed one.
        aliases: [Registered Gross De-Rating Factor, Gross De-Rating Factor]
      unqualified_mw:
        label: Capacity Not Qualified
        section: Delivery
        unit: MW
        minimum: 0
        description: Commissioned capacity that never qualified, for a unit with several tranches.
        shared_by: unit_rows
      tranche_id:
        label: Tranche
        section: Delivery
        type: text
        description: Set on each row of a unit that has several tranches of new capacity.
        aliases: [Tranche]
      qualified_on: {label: Date Qualified, section: Delivery, type: date, description: When the tranche qualified.}
      commissioned_on: {label: Date Commissioned, section: Delivery, type: date, description: When the tranche was commissioned. Blank is not yet.}
      tranche_initial_mw:
        label: Initial Capacity of the Tranche
        section: Delivery
        unit: MW
        minimum: 0
        description: The Initial Capacity that this tranche itself adds.
      tranche_awarded_mw:
        label: Awarded Capacity of the Tranche
        section: Delivery
        unit: MW
        minimum: 0
        description: The Awarded Capacity that this tranche itself adds.
      withdrawn_initial_mw:
        label: Initial Capacity Withdrawn
        section: Delivery
        unit: MW
        minimum: 0
        description: How much of its Initial Capacity went unallocated or was terminated. Blank is none.
      withdrawn_awarded_mw:
        label: Awarded Capacity Withdrawn
        section: Delivery
        unit: MW
        minimum: 0
        description: How much of its Awarded Capacity was terminated or reduced. Blank is none.
      withdrawn_on: {label: Date Withdrawn, section: Delivery, type: date, description: When that happened.}

  unit_rows:
    description: The rows that share a unit_id.
    group: unit
    key: [unit_id]
    hidden: true
  same_volume:
    description: The units that state one size of reservoir.
    group: unit
    key: [reservoir_mwh]
    hidden: true
  reservoir:
    label: Reservoir
    description: The units that draw on one store.
    group: unit
    key: [reservoir_id]
    headline: [stored_mwh, existing_h, total_h]
  aggregated_unit:
    label: Aggregated Generator Unit
    description: The generators of an Aggregated Generator Unit.
    group: unit
    key: [aggregated_unit_id]
    exclusive: true
    headline:
      [derated_total_mw, gross_derated_existing_mw, gross_derated_new_mw, gross_derated_total_mw,
       proportion_delivered, completion]
  cmu:
    label: Capacity Market Unit
    description: The units of a Capacity Market Unit.
    group: unit
    key: [cmu_id]
    exclusive: true
    headline:
      [derated_total_mw, gross_derated_existing_mw, gross_derated_new_mw, gross_derated_total_mw,
       proportion_delivered, completion]
  registered:
    description: The System Operators' register of existing units.
    reference: true
    key: [unit_id]
    expected: registered_mw > de_minimis_mw and not (given(opted_out) and opted_out)
    expected_at: [qualification]
    fields:
      unit_id: {type: text, label: Unit}
      participant_id: {type: text, label: Participant}
      technology_class: {<<: *technology_class, search: null}
      registered_mw: {unit: MW, minimum: 0, label: Registered Capacity}
      opted_out: {type: boolean, label: Opted Out, description: Whether it need not apply. Blank is no.}
  earlier_award:
    description: Capacity awarded in earlier auctions for the same Capacity Year.
    reference: true
    key: [unit_id, auction]
    links: [unit_rows]
    expected: "true"
    fields:
      unit_id: {type: text, label: Unit}
      participant_id: {type: text, label: Participant, description: "Whose award it is, if the register does not say."}
      auction: {type: text, label: Capacity Auction}
      awarded_mw: {unit: MW, minimum: 0, required: true, label: Awarded Capacity}

claims:
  - says: No unit is de-rated to more than its size, but for rounding.
    formula: derated_total_mw <= initial_capacity_total_mw + 0.0005
    tables: invented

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
    description: A DSU with a shorter Maximum Down Time is de-rated as storage. The source only proposes it.
    unit: h
    value: 6
    minimum: 0
    cite: {document: consultation, clause: "5.2"}
    basis: reported
  variable_classes:
    <<: *technology_class
    label: ""
    description: The classes of Variable Generator Units.
    value: [wind, solar]
    cite: {document: cmc, clause: E.2.1.1(e)}
    basis: reported
  storage_classes:
    <<: *technology_class
    label: ""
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
    description: The share of new capacity that makes Minimum Completion, which the proposal calls Minimum Capacity.
    value: 0.5
    minimum: 0
    maximum: 1
    cite: {document: mod-06-19}
    basis: source
  implausible_commissioned_multiple:
    description: Commissioned capacity above this multiple of Initial Capacity is queried.
    value: 2
    minimum: 1
    cite: {document: cmc}
    basis: assumed
  de_minimis_mw:
    label: De Minimis Threshold
    description: A registered unit above this size is expected to apply.
    unit: MW
    value: 10
    minimum: 0
    cite: {document: cmc}
    basis: reported
  least_existing_share:
    description: Existing capacity under this share of the Registered Capacity is queried.
    value: 0.5
    minimum: 0
    maximum: 1
    cite: {document: cmc, clause: E.8.1}
    basis: assumed
  largest_unit_mw:
    description: A larger unit is queried, since its size is likelier to be in kW.
    unit: MW
    value: 900
    minimum: 0
    cite: {document: cmc}
    basis: assumed
  short_on_time_h:
    description: An on-time below this is queried in a class that is not de-rated by duration.
    unit: h
    value: 6
    minimum: 0
    cite: {document: cmc}
    basis: assumed
  longest_battery_h:
    description: A longer on-time for storage or a DSU is queried, since it is likelier to be minutes.
    unit: h
    value: 24
    minimum: 0
    cite: {document: cmc}
    basis: assumed

table_keys:
  auction: {<<: *auction, section: ""}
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
