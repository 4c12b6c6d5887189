format: 1
id: gb-cm
title: Great Britain Capacity Market
summary: >
  De-rated capacity, which units may form a CMU, credit cover and Substantial Completion, on NESO's
  registers as they are published, and the availability method for de-rating factors. The
  Regulations were read; the Rules were not.

documents:
  rules:
    short: CM Rules
    title: Capacity Market Rules 2014
    status: known second-hand
  regulations:
    short: Electricity Capacity Regulations 2014
    title: The Electricity Capacity Regulations 2014, SI 2014/2043
    status: law, as it stood on 17 July 2026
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
  "2026":
    from: 2026-07-17
    title: Higher credit cover
    set: {unproven_dsr_cover_rate: 6500, standard_cover_rate: 13000, missed_milestone_cover_rate: 19500}

records:
  component:
    label: Component
    description: One row of the register of components, or of CMUs.
    key: [component_id]
    exclusive: false
    headline: [connection_mw, derating_factor, derated_mw, credit_cover_gbp]
    measures: [derated_mw, credit_cover_gbp]
    costs: [credit_cover_gbp]
    totals_by: [technology_class]
    totals_if: counted
    extras:
      [_id, Application ID, Auction, Name of Applicant, Agent Name, CM Unit Name, Parent Company,
       Secondary Trading Contact_Telephone, Secondary Trading Contact_Email, Transmission or Distribution,
       CM Unit Type, Primary Fuel Type, Storage Facility, Pre Qualification Decision, Opt Out Reason,
       Unproven DSR, New Build Yet to Satisfy FCM, Connection Agreement Deferral Declaration, TEC Deferral,
       Planning Consents Conditions, DSR Bidding Capacity, Pre Refurbishing CMU Status,
       Anticipated De Rated Capacity, Anticipated Pre Refurbishing De Rated Capacity,
       Anticipated Post Refurbishing De Rated Capacity, Date of Issue of DSR Test Certificate, DSR Test Method,
       CMU confirmed entry into Auction, Duration of Capacity Agreement in First Bidding Round,
       Pre Refurbishment Bidding Status, Capacity Agreement Awarded, Duration of Capacity Agreement Awarded,
       Unique Agreement Identifier, Registered Holder, Date of Issue of Capacity Agreement,
       Term of the Capacity Agreement, Delivery Years for which Agreement Valid, Is FCM required,
       Date for Financial Commitment Milestone, Is Connection Agreement required,
       Date for provision of deferred Connection Agreement, Subject to a Minimum Completion Requirement,
       Subject to Substantial Completion Milestone, Long Stop Date for the Minimum Completion Requirement,
       Earliest Date SCM is expected to be achieved, Latest Date SCM is expected to be achieved,
       Is copy of Grid Connection Agreement required, Date for provision of deferred TEC,
       Termination Fee 1 Rate, Termination Fee 2 Rate, Termination Fee 3 Rate, Termination Fee 4 Rate,
       Termination Fee 5 Rate, Annual Penalty Cap, Monthly Penalty Cap,
       Legal Name of any Person with a Security Interest, Nature of the Security Interest,
       Capacity Agreement has been Terminated, Date of Termination of Capacity Agreement,
       List of Traded Capacity Obligations, Period for which the transfer applies, Capacity obligation Summary,
       Beta Value, Has Capacity Agreement been Suspended]
    fields:
      auction: &auction
        label: Auction Name
        type: text
        description: Picks the factors, the minimum capacity and the rates of credit cover. It may be blank if the tables name no auction.
      cmu_id: {label: CMU ID, type: text, required: true, description: The Capacity Market Unit.}
      component_id: {label: Component ID, type: text, description: Names the row. The register repeats some.}
      auction_type: {label: Type, type: text, description: Not used by any rule.}
      delivery_year: {label: Delivery Year, type: text, description: Not used by any rule.}
      technology_class: &technology_class
        label: Generating Technology Class
        type: text
        description: Any class that the tables have. For storage, its name includes the duration.
        aliases: [CMU Technology]
        open: true
        search: {values: []}
        choices:
          ccgt: [Combined Cycle Gas Turbine (CCGT)]
          ocgt: [Open Cycle Gas Turbine (OCGT)]
          chp: [Combined Heat and Power (CHP)]
          reciprocating_engines: []
          energy_from_waste: []
          biomass: []
      primary_fuel: {label: Primary Fuel of Component, type: text, description: Not used by any rule.}
      connection_mw:
        label: Connection or DSR Capacity
        unit: MW
        minimum: 0
        description: Connection Capacity, or DSR Capacity.
        aliases: [Connection / DSR Capacity, Connection Capacity]
        search: {values: [10, 0.5, 1.5, 50], edges: true}
      stated_derated_mw:
        label: De-Rated Capacity
        unit: MW
        minimum: 0
        description: The De-rated Capacity that the row states.
        aliases: [derated_mw]
        search: {of: derated_mw, values: [1]}
      proven_dsr_mw:
        {label: Proven DSR Capacity, unit: MW, minimum: 0, description: What a DSR test showed.}
      pre_refurbishing_mw:
        {label: Pre-Refurbishing De-Rated Capacity, unit: MW, minimum: 0, description: The De-rated Capacity before refurbishment.}
      post_refurbishing_mw:
        {label: Post-Refurbishing De-Rated Capacity, unit: MW, minimum: 0, description: The De-rated Capacity after refurbishment.}
      physical_mw:
        label: Physical Capacity
        unit: MW
        minimum: 0
        description: Physical capacity that is Operational. If it is given, Substantial Completion is checked.
        search: {of: connection_mw, values: [null, 1, 0.9, 0.85, 0.5]}
      obligation_mw:
        label: Capacity Obligation
        unit: MW
        minimum: 0
        description: The whole CMU's Capacity Obligation. State it on one row, or alike on all.
        aliases: [Auction Acquired Capacity Obligation]
        shared_by: cmu
        search: {of: derated_mw, values: [1]}
      cmu_category:
        label: CM Unit Category
        type: text
        description: If it is given, credit cover is worked out, and any amount that is stated is checked.
        shared_by: cmu
        choices:
          existing_generating: [Existing Generating CMU]
          new_build_generating: [New Build Generating CMU]
          refurbishing_generating: [Refurbishing Generating CMU]
          existing_interconnector: [Existing Interconnector CMU]
          new_build_interconnector: [New Build Interconnector CMU]
          refurbishing_interconnector: [Refurbishing Interconnector CMU]
          proven_dsr: [Proven DSR CMU]
          unproven_dsr: [Unproven DSR CMU]
      opt_out_status:
        {label: Opt Out Status, type: text, choices: [opt_in, opt_out], shared_by: cmu, description: A blank means opted in.}
      obligation_years:
        {label: Maximum Obligation Period, unit: yr, minimum: 0, shared_by: cmu, description: Needed for unproven DSR.}
      milestone_missed:
        label: Financial Commitment Milestone Missed
        type: boolean
        shared_by: cmu
        description: Whether a new build CMU had not met its Financial Commitment Milestone 12 months after the auction's results. A blank means no.
      stated_credit_cover_gbp:
        label: Amount of Credit Cover
        unit: GBP
        minimum: 0
        shared_by: cmu
        description: The credit cover of the whole CMU. 0 means that it was released or was never due.
      unit_type:
        label: Generating Unit Type
        type: text
        choices: [cmrs_distribution, non_cmrs_distribution, transmission]
        description: Units that are combined in one CMU must be of the same type.
      owner: {label: Legal Owner, type: text, description: The legal owner of the generating unit.}
      trading_unit: &name_or_none
        {label: Trading Unit, type: text, open: true, choices: {none: ["no"]}, description: "Its name, or none."}
      boundary_point: {<<: *name_or_none, label: Boundary Point}
      bm_unit: {<<: *name_or_none, label: BM Unit}
      site_id: {label: Site, type: text, description: The site of a DSR component.}
  component_rows: {group: component, key: [component_id, cmu_id, auction], hidden: true}
  cmu:
    label: Capacity Market Unit
    description: The components of one Capacity Market Unit in one auction.
    group: component
    key: [cmu_id, auction]
    exclusive: true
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
  earlier_minimum_capacity_mw:
    {description: "The same, in an auction from before July 2020.", unit: MW, value: 2, minimum: 0, cite: {document: regulations, clause: reg. 15(4)}, basis: reported}
  minimum_changed_in:
    {description: The first year whose applications have the lower minimum., whole: true, value: 2020, cite: {document: regulations, clause: reg. 15(4)}, basis: reported}
  several_owners_below_mw:
    description: Units with several owners must total less than this.
    <<: &fifty {unit: MW, value: 50, minimum: 0, basis: source}
    cite: {document: regulations, clause: reg. 4(4A)}
  small_combination_mw:
    description: Units in no trading unit may combine up to this, wherever they are.
    <<: *fifty
    cite: {document: regulations, clause: reg. 4(4)}
  most_hydro_units:
    description: The most hydro units that may combine in one BM unit.
    value: 10
    minimum: 1
    cite: {document: regulations, clause: reg. 4(4)}
    basis: source
  dsr_several_sites_mw:
    description: The most DSR capacity on two or more sites.
    <<: *fifty
    cite: {document: regulations, clause: reg. 5(3)(d)}
  hydro_classes:
    {description: The register's names for hydro., type: text, value: [Hydro, hydro], cite: {document: rules}, basis: derived}
  dsr_classes:
    {description: The register's names for DSR., type: text, value: [DSR, dsr], cite: {document: rules}, basis: derived}
  dsr_categories:
    description: The categories of DSR CMU.
    type: text
    value: [proven_dsr, unproven_dsr]
    cite: {document: regulations, clause: reg. 5}
    basis: derived
  new_build_categories:
    description: The categories of new build CMU.
    type: text
    value: [new_build_generating, new_build_interconnector]
    cite: {document: regulations, clause: reg. 59}
    basis: derived
  one_year:
    description: Unproven DSR that seeks a longer obligation gives the standard cover.
    unit: yr
    value: 1
    cite: {document: regulations, clause: reg. 59(2)}
    basis: source
  unproven_dsr_cover_rate:
    description: Credit cover for unproven DSR that seeks one year.
    <<: &rate {unit: GBP/MW, minimum: 0, cite: {document: regulations, clause: regs 59 and 59A}, basis: source}
    value: 5000
  earlier_unproven_dsr_cover_rate: {description: "The same, for applications before 17 July 2026.", <<: *rate, value: 5000}
  standard_cover_rate: {description: Credit cover for any other CMU., <<: *rate, value: 10000}
  earlier_standard_cover_rate: {description: "The same, for applications before 17 July 2026.", <<: *rate, value: 10000}
  missed_milestone_cover_rate:
    description: Credit cover for new build that has not met its financial commitment milestone after 12 months.
    <<: *rate
    value: 15000
  earlier_missed_milestone_cover_rate: {description: "The same, for applications before 17 July 2026.", <<: *rate, value: 15000}
  cover_changed_in:
    {description: The first year whose applications have the higher rates., whole: true, value: 2026, cite: {document: regulations, clause: regs 59 and 59A}, basis: derived}
  largest_component_mw:
    {description: "A larger component is queried, since its size is likelier to be in kW.", unit: MW, value: 4000, minimum: 0, cite: {document: rules}, basis: assumed}
  implausible_delivery_multiple:
    description: Delivery above this multiple of the Capacity Obligation is queried.
    value: 2
    minimum: 1
    cite: {document: rules}
    basis: assumed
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
