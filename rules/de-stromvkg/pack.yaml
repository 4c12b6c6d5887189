format: 1
id: de-stromvkg
title: German Capacity Act (StromVKG), auctions for long-duration capacity
summary: >
  Whether a bid in an auction for long-duration capacity is admissible, and what it then owes. The
  award procedure and settlement are not covered. Most of the Act applies only once it has State-aid
  approval. It was read as enacted, and no later amendment was seen.

documents:
  stromvkg:
    short: StromVKG
    title: Strom-Versorgungssicherheits-und-Kapazitätengesetz of 21 July 2026
    status: law, as enacted, and mostly subject to State-aid approval
    numbering: ["§ 1", Anlage 1]

versions:
  2026-07: {from: 2026-07-22, title: As enacted}

records:
  bid:
    label: Bid
    description: One bid, for one plant or for a pool of plants.
    list: bids
    key: [bid_id]
    headline: [reduction_factor, reduced_mw, bid_security_eur, completion_security_eur, minimum_investment_eur]
    measures: [reduced_mw, bid_security_eur, completion_security_eur, minimum_investment_eur]
    costs: [bid_security_eur, completion_security_eur, minimum_investment_eur]
    totals_by: [participant_id]
    stages:
      admission:
        grants: {admitted_mw: reduced_mw}
        labels: {admitted_mw: Reduced capacity admitted}
        verb: [is admitted, are admitted]
        words:
          granted: Admitted
          adjusted: Admitted with changes
          refused: Excluded
          undetermined: Not yet determined
          withdrawn: Withdrawn
        shows: [price_eur_per_mw_year, reduction_factor, bid_security_eur]
        hands_over: [completion_security_eur, minimum_investment_eur]
    fields:
      bid_id: {label: Bid, type: text, required: true, description: "Names the bid in the whole auction, such as the bidder's name with its own number for the bid."}
      participant_id: {label: Bidder, type: text, description: "Who makes the bid. For a pool, it is the aggregator."}
      price_eur_per_mw_year:
        label: Bid price
        unit: EUR/MW/yr
        minimum: 0
        description: The payment that is asked for each MW of reduced capacity.
        aliases: [Gebotswert]
        search: {values: [150000], edges: true}
      term_years:
        label: Commitment period
        unit: yr
        whole: true
        minimum: 1
        description: The number of years for which the capacity is offered.
        aliases: [Verpflichtungszeitraum]
        search: {values: [15, 7]}
      stated_factor:
        label: Stated reduction factor
        minimum: 0
        maximum: 1
        description: The factor that the bid applies.
        aliases: [Reduktionsfaktor]
        suggest: reduction_factor
      stated_reduced_mw:
        label: Stated reduced capacity
        unit: MW
        minimum: 0
        description: The reduced capacity that the bid offers.
        aliases: [Gebotene reduzierte Leistung]
        suggest: reduced_mw
      security_eur:
        label: Security lodged
        unit: EUR
        minimum: 0
        description: The bid security that was lodged by the bid date.
        aliases: [Gebotssicherheit]
      bid_date: {label: Bid date, type: date, section: Answers, description: The last day for bids in this auction., aliases: [Gebotstermin]}
      received_on: {label: Date of receipt, type: date, section: Answers, description: The day on which the regulator received the bid.}
      fee_paid: {label: Fee paid, <<: &answer {type: boolean, yes_words: [ja, j, wahr], no_words: [nein, falsch]}, section: Answers, description: "The fee was paid in full by the bid date, and it and the security can be matched to this bid."}
      conditional: {label: Has conditions, <<: *answer, section: Answers, description: "The bid has a condition, a time limit or a side agreement."}
      in_prescribed_form: {label: In the prescribed form, <<: *answer, section: Answers, description: The bid follows the regulator's electronic procedure and forms.}
      particulars_complete:
        label: Particulars complete
        <<: *answer
        section: Answers
        description: The bid has all the particulars and declarations about the bidder and the plants, and all else that it must contain.
      climate_pledge: {label: Climate pledge given, <<: *answer, section: Answers, description: The bidder undertakes to run the plant climate-neutrally from 2045.}
      comparable_project: {label: Comparable project confirmed, <<: *answer, section: Answers, description: The bidder confirms that it has taken part in a comparable project.}
      in_difficulty: {label: Undertaking in difficulty, <<: *answer, shared_by: bidder, section: Answers, description: The bidder is in difficulty within the meaning of the State-aid guidelines.}
      recovery_outstanding: {label: Aid still to be repaid, <<: *answer, shared_by: bidder, section: Answers, description: A decision of the European Commission to recover aid from the bidder is outstanding.}
      auctions_with_lost_awards:
        label: Earlier auctions with lost awards
        shared_by: bidder
        whole: true
        minimum: 0
        section: Answers
        description: The number of earlier auctions in which an award to the bidder lapsed or was revoked.
      inertia_mws:
        label: Inertia provided
        unit: MWs
        minimum: 0
        section: Answers
        description: The inertia that the plant or pool can provide without running, in any way that the Act allows.
      recovery_h:
        label: Time to be ready again
        unit: h
        minimum: 0
        section: Answers
        description: For storage, the longest that the plant or pool needs before it can again run for the required time.
      award_published_on: {label: Date the award was published, type: date, section: After the award, description: The day on which the regulator published the awards.}
      months_late:
        label: Months late
        unit: months
        minimum: 0
        section: After the award
        description: How far a deadline for completing prequalification was overrun.
  plant:
    label: Plant
    description: One plant of a bid. A bid with several is a pool.
    list: plants
    key: [bid_id, plant_id]
    links: [bid]
    part_of: bid
    headline: [reduction_factor, reduced_mw]
    measures: [reduced_mw]
    totals_by: [technology_class]
    fields:
      bid_id: {label: Bid, type: text, required: true, description: The bid that the plant is in.}
      plant_id: {label: Plant, type: text, required: true, description: "Names the plant in every bid, as its number in the market register does."}
      technology_class: &technology_class
        label: Technology class
        type: text
        description: Picks the reduction factor. Biomass and waste are solid or liquid, so a plant that burns biogas is other gas.
        aliases: [Technologieklasse, Class]
        choices:
          ccgt: [CCGT, GuD]
          other_gas: [OCGT, Gas turbine, Gas engine, Biogas]
          biomass: []
          waste: []
          geothermal: [Geothermie]
          battery: [Other storage, Batteriespeicher, Druckluftspeicher, Flüssigluftspeicher, Kohlenstoffdioxid-Batterie]
          pumped_storage: [Pumpspeicher]
          onshore_wind: [Wind an Land]
          offshore_wind: [Wind auf See]
          solar: [Photovoltaik]
          run_of_river: [Laufwasser]
          reservoir: [Speicherwasser]
      nominal_mw: {label: Nominal capacity, unit: MW, minimum: 0, description: The part of the installed capacity that is bid., aliases: [Gebotene nominale Leistung]}
      installed_mw: {label: Installed capacity, unit: MW, minimum: 0, description: The net capacity of the whole plant., aliases: [Installierte Leistung]}
      connection_mw: {label: Grid connection, unit: MW, minimum: 0, description: "The connection that the plant has, or is firmly promised by the start of the commitment period."}
      duration_h:
        label: Longest delivery
        unit: h
        whole: true
        minimum: 0
        description: For storage, the whole hours for which it can deliver its nominal capacity.
        aliases: [Höchsterbringungsdauer]
      storage_mwh: {label: Usable energy, unit: MWh, minimum: 0, description: "For storage, the energy that it can feed in when it is full."}
      co2_g_per_kwh: {label: Emissions, unit: g/kWh, minimum: 0, description: Carbon dioxide from fossil fuel. A plant that burns fuel must state it.}
      control_area:
        label: Control area
        type: text
        description: The German transmission system operator in whose area the plant is connected.
        aliases: [Regelzone]
        open: true
        choices:
          50Hertz: [50Hertz Transmission, 50Hertz Transmission GmbH]
          Amprion: [Amprion GmbH]
          TenneT: [TenneT TSO, TenneT TSO GmbH, TenneT DE]
          TransnetBW: [TransnetBW GmbH]
      high_voltage: {label: High-voltage connection, <<: *answer, section: Answers, description: The plant is connected at high or extra-high voltage.}
      declared_nominal_mw: {label: Nominal capacity in the plant's particulars, unit: MW, minimum: 0, section: Answers, description: It is needed only if it differs from what is bid.}
      declared_duration_h: {label: Longest delivery in the plant's particulars, unit: h, minimum: 0, section: Answers, description: It is needed only if it differs from what is bid.}
      site_admissible: {label: Site admissible, <<: *answer, section: Answers, description: "No generating plant was operated at the site on 30 June 2026, or on the bid date only the kinds that the Act allows are."}
      other_support: {label: Has other support, <<: *answer, section: Answers, description: "The plant has or has had an award under this Act, or support for renewables, for cogeneration or for the same costs."}
      origin_stated: {label: Origin of components stated, <<: *answer, section: Answers, description: "The bid states where the main components are made, or the plant is not a product for which it must."}
      origin_admissible: {label: Origin of components admissible, <<: *answer, section: Answers, description: "The main components will be made in the Union, or in a country that has a free trade agreement or a customs union with it, or the plant is not a product in Annex 2."}
      hydrogen_concept: {label: Hydrogen plan submitted, <<: *answer, section: Answers, description: "For a gas-fired plant, the bid has a plan to convert it to hydrogen."}
      hydrogen_ready: {label: Ready for hydrogen, <<: *answer, section: Answers, description: "A gas-fired plant can be changed to run wholly on hydrogen, or does not mainly burn natural gas."}
      endurance_shown: {label: Able to run long enough, <<: *answer, section: Answers, description: A wind or solar plant is technically able to feed in 80% of its installed capacity for 10 hours.}
      smart_meter: {label: Smart meter in time, <<: *answer, section: Answers, description: "In a pool, the plant will have a smart meter and interval metering by 31 October 2031."}
      abroad: {label: Abroad, <<: *answer, section: Answers, description: The plant is not on German territory.}
  bidder: {label: Bidder, group: bid, key: [participant_id], hidden: true}
  same_plant: {label: Plant in any bid, group: plant, key: [plant_id], hidden: true, exclusive: true}

parameters:
  one_year: {description: Turns a price for each year into an amount., unit: yr, value: 1, cite: {document: stromvkg, clause: "§ 2"}, basis: derived}
  storage_classes: {description: The classes whose energy is limited., type: text, value: [battery, pumped_storage], cite: {document: stromvkg, clause: "§ 2(4) and § 2(37)"}, basis: derived}
  variable_classes: {description: The classes that depend on the weather., type: text, value: [onshore_wind, offshore_wind, solar], cite: {document: stromvkg, clause: "§ 2(3)"}, basis: source}
  german_control_areas: {description: The control areas of Germany., type: text, value: [50Hertz, Amprion, TenneT, TransnetBW], cite: {document: stromvkg, clause: "§ 3(2)"}, basis: reported}
  implausible_multiple: {description: "A figure that is this many times too large or too small is queried, since it is likelier to be in another unit.", value: 100, minimum: 1, cite: {document: stromvkg, clause: "§ 38(1)"}, basis: assumed}
  implausible_surplus: {description: "A security, a connection, an energy or an inertia of more than this many times what is needed is queried.", value: 10, minimum: 1, cite: {document: stromvkg, clause: "§ 38(1)"}, basis: assumed}
  first_bid_date: {description: The first day by which bids are due., type: date, value: 2026-09-08, cite: {document: stromvkg, clause: "§ 4(1)"}, basis: source}
  second_bid_date: {description: The second day by which bids are due., type: date, value: 2026-12-29, cite: {document: stromvkg, clause: "§ 4(1)"}, basis: source}
  third_bid_date: {description: "The day of a third auction, if one is held.", type: date, value: 2027-05-18, cite: {document: stromvkg, clause: "§ 4(3) and § 5"}, basis: source}
  gas_classes: {description: The classes that mainly burn gas., type: text, value: [ccgt, other_gas], cite: {document: stromvkg, clause: "§ 2(27) and Anlage 4"}, basis: derived}
  fuel_classes: {description: "The classes that burn fuel, and so must state their emissions.", type: text, value: [ccgt, other_gas, biomass, waste], cite: {document: stromvkg, clause: "§ 9(1)"}, basis: assumed}
  least_reduced_mw: {label: Minimum capacity, description: The least reduced capacity of a bid., unit: MW, value: 1, cite: {document: stromvkg, clause: "§ 7(1)"}, basis: source}
  emission_limit: {description: The most fossil carbon dioxide that a plant may emit., unit: g/kWh, value: 550, cite: {document: stromvkg, clause: "§ 9(1)"}, basis: source}
  required_term_years: {label: Required commitment period, description: The only period that may be bid., unit: yr, value: 15, cite: {document: stromvkg, clause: "§ 12(2)"}, basis: source}
  small_plant_mw: {label: Limit of a small plant, description: A plant with less installed capacity is a small one., unit: MW, value: 1, cite: {document: stromvkg, clause: "§ 21(3)"}, basis: source}
  endurance_h: {label: Required endurance, description: How long the plant or pool must be able to run without a break., unit: h, value: 10, cite: {document: stromvkg, clause: "§ 12(5)"}, basis: source}
  endurance_share: {description: The share of the installed capacity at which it must run., value: 0.8, cite: {document: stromvkg, clause: "§ 12(5)"}, basis: source}
  longest_recovery_h: {label: Longest recovery, description: How soon storage must again be able to run for that long., unit: h, value: 3, cite: {document: stromvkg, clause: "§ 12(5)"}, basis: source}
  long_term_years: {label: Long commitment period, description: The period that has the higher thresholds., unit: yr, value: 15, cite: {document: stromvkg, clause: "§ 14(1)(2)"}, basis: source}
  medium_term_years: {label: Medium commitment period, description: The period that has the lower thresholds. It cannot be bid in these auctions., unit: yr, value: 7, cite: {document: stromvkg, clause: "§ 14(1)(1)"}, basis: source}
  long_term_investment: {label: Investment for the long period, description: For each MW of reduced capacity., unit: EUR/MW, value: 431000, cite: {document: stromvkg, clause: "§ 14(1)(2)"}, basis: source}
  medium_term_investment: {label: Investment for the medium period, description: For each MW of reduced capacity., unit: EUR/MW, value: 201000, cite: {document: stromvkg, clause: "§ 14(1)(1)"}, basis: source}
  inertia_from_mw: {label: Size from which inertia is owed, description: "A plant of this installed capacity owes inertia, at any voltage.", unit: MW, value: 10, cite: {document: stromvkg, clause: "§ 16(1)"}, basis: source}
  start_up_constant: {label: Start-up time constant, description: "It is 9 seconds, written as MWs for each MW.", unit: MWs/MW, value: 9, cite: {document: stromvkg, clause: "§ 16(1)"}, basis: source}
  pool_factor_tolerance: {description: "How far a pool's stated factor may be from the exact one. It allows for two decimals, as in the Annex.", value: 0.005, cite: {document: stromvkg, clause: "§ 49(1)(6)"}, basis: assumed}
  largest_pool_mw: {label: Largest pool, description: The most reduced capacity that a pool may have., unit: MW, value: 500, cite: {document: stromvkg, clause: "§ 37(2)"}, basis: source}
  least_duration_h: {label: Least delivery, description: The least that storage may state as its longest delivery., unit: h, value: 10, cite: {document: stromvkg, clause: "§ 38(1)(6)"}, basis: source}
  price_cap: {description: The highest price that may be bid., unit: EUR/MW/yr, value: 244000, cite: {document: stromvkg, clause: "§ 39(1)"}, basis: source}
  bid_security_share: {description: The share of the price cap that is lodged for each MW., value: 0.15, cite: {document: stromvkg, clause: "§ 42"}, basis: source}
  security_working_days: {label: Working days for the completion security, description: They are counted from notice of the award., unit: days, value: 20, cite: {document: stromvkg, clause: "§ 43"}, basis: source}
  weekend: {description: The Act does not define a working day. Saturday is taken to be one., type: text, value: [sunday], cite: {document: stromvkg, clause: "§ 43"}, basis: assumed}
  holidays:
    description: The public holidays of all Germany in 2026 and 2027. Those of a single state are left out.
    type: date
    value: [2026-01-01, 2026-04-03, 2026-04-06, 2026-05-01, 2026-05-14, 2026-05-25, 2026-10-03, 2026-12-25, 2026-12-26,
            2027-01-01, 2027-03-26, 2027-03-29, 2027-05-01, 2027-05-06, 2027-05-17, 2027-10-03, 2027-12-25, 2027-12-26]
    cite: {document: stromvkg, clause: "§ 43"}
    basis: assumed
  lost_awards_limit: {label: Auctions with lost awards that exclude, description: A bidder with this many or more is excluded., whole: true, value: 2, cite: {document: stromvkg, clause: "§ 50(1)(2)"}, basis: source}
  notice_days: {label: Days until notice, description: An award counts as notified one week after it is published., unit: days, value: 7, cite: {document: stromvkg, clause: "§ 51(2)"}, basis: source}
  long_term_penalty_multiple: {label: Penalty multiple for the long period, description: It multiplies the bid price., value: 1.5, cite: {document: stromvkg, clause: "§ 64(2)(1)"}, basis: source}

table_keys:
  technology_class: *technology_class

tables:
  annex-4:
    file: tables/annex-4.csv
    title: Reduction factors for the auctions for long-duration capacity
    status: published
    cite: {document: stromvkg, clause: Anlage 4}
