- id: investment-rate
  title: Least investment for each MW
  cite: {document: stromvkg, clause: "§ 14(1)"}
  basis: source
  summary: It depends on the commitment period. No other period has a threshold.
  for: bid
  function: investment_rate
  cases:
    - {if: term_years == medium_term_years, then: medium_term_investment, cite: {document: stromvkg, clause: "§ 14(1)(1)"}}
    - {if: term_years == long_term_years, then: long_term_investment, cite: {document: stromvkg, clause: "§ 14(1)(2)"}}
    - {otherwise: 0}
  examples:
    - {given: {term_years: 15}, expect: 431000}
    - {given: {term_years: 7}, expect: 201000}
    - {given: {term_years: 1}, expect: 0}

- id: minimum-investment
  title: Least investment
  cite: {document: stromvkg, clause: "§ 14(1) and § 14(3)"}
  basis: source
  summary: >
    What must be invested between the award and the completion of prequalification. In these auctions,
    investment in the 12 months before the award counts too. These rules do not test which costs count.
  for: bid
  figure: minimum_investment_eur
  unit: EUR
  formula: investment_rate() * reduced_mw
  examples:
    - {given: {term_years: 15, reduced_mw: 425}, expect: 183175000}

- id: plant-minimum-investment
  title: Least investment in the plant
  cite: {document: stromvkg, clause: "§ 14(4)"}
  basis: source
  summary: In a pool, the threshold holds for each plant, so one cannot make up for another.
  for: plant
  when: bid.is_pool and bid.term_years == long_term_years
  figure: minimum_investment_eur
  unit: EUR
  formula: long_term_investment * reduced_mw
  examples:
    - {given: {bid.is_pool: yes, bid.term_years: 15, reduced_mw: 58}, expect: 24998000}
    - {given: {bid.is_pool: no, bid.term_years: 15}, expect: not_applicable}

- id: origin-admissible
  title: The main components have an admissible origin
  cite: {document: stromvkg, clause: "§ 15(1) and Anlage 2"}
  basis: source
  assumes: A bid that says it will not meet this fails, although § 49 excludes a bid only for not stating the origin.
  summary: They must be made in the Union, or in a country that has a free trade agreement or a customs union with it.
  for: plant
  when: given(origin_admissible)
  require: origin_admissible
  message: The main components are not made in the Union, or in a country that has a free trade agreement or a customs union with it.
  examples:
    - {given: {origin_admissible: yes}, expect: pass}
    - {given: {origin_admissible: no}, expect: fail}
    - {expect: not_applicable}

- id: inertia-owed
  title: Inertia owed
  cite: {document: stromvkg, clause: "§ 16(1) and § 16(4)"}
  basis: assumed
  summary: >
    It is owed by a large plant, and by any plant at high voltage. A pool is judged as a whole, and we
    take all of it to owe inertia if one of its plants does.
  for: bid
  when: >
    term_years == long_term_years and (installed_mw >= inertia_from_mw
    or any(given(p.high_voltage) and p.high_voltage for p in linked(plant)))
  figure: inertia_owed_mws
  unit: MWs
  formula: installed_mw * start_up_constant / 2
  examples:
    - {given: {term_years: 15, installed_mw: 10}, expect: 45}
    - {given: {term_years: 15}, with: {plant: [{installed_mw: 2, high_voltage: yes}, {installed_mw: 2}]}, expect: 18}
    - {given: {term_years: 15}, with: {plant: [{installed_mw: 9.999, high_voltage: no}]}, expect: not_applicable}
    - {given: {term_years: 7, installed_mw: 10}, expect: not_applicable}

- id: inertia
  title: The plant or pool provides the inertia owed
  cite: {document: stromvkg, clause: "§ 16"}
  basis: source
  summary: >
    It is a condition of taking part, though § 49 does not list it and its proof is due later. The
    bidder states what counts. Of a battery, only the inverter's output above 130% of the agreed
    connection counts, and other equipment at high voltage may make up the rest.
  for: bid
  when: given(inertia_mws) and given(inertia_owed_mws)
  require: inertia_mws >= inertia_owed_mws
  message: The bid provides {inertia_mws} MWs of inertia, and owes {inertia_owed_mws} MWs.
  examples:
    - {given: {inertia_mws: 45, inertia_owed_mws: 45}, expect: pass}
    - {given: {inertia_mws: 44.999, inertia_owed_mws: 45}, expect: fail}
    - {given: {inertia_owed_mws: 45}, expect: not_applicable}

- id: hydrogen-plan
  title: A gas-fired plant has a plan for hydrogen
  cite: {document: stromvkg, clause: "§ 17(2), § 38(6)(2) and § 49(1)(12)"}
  basis: source
  summary: >
    The bid must include a plan to convert the plant. Every admissible bid is for the period to which
    this applies. A plant that burns biogas is gas-fired too.
  for: plant
  when: technology_class in gas_classes and given(hydrogen_concept)
  require: hydrogen_concept
  message: The bid has no plan to convert this plant to hydrogen.
  examples:
    - {given: {technology_class: other_gas, hydrogen_concept: yes}, expect: pass}
    - {given: {technology_class: other_gas, hydrogen_concept: no}, expect: fail}
    - {given: {technology_class: other_gas}, expect: not_applicable}
    - {given: {technology_class: biomass, hydrogen_concept: no}, expect: not_applicable}

- id: hydrogen-ready
  title: A plant that burns natural gas is ready for hydrogen
  cite: {document: stromvkg, clause: "§ 17(1) and § 17(2)"}
  basis: source
  summary: It must be planned and built so that it can be changed to run wholly on hydrogen.
  for: plant
  when: given(hydrogen_ready) and technology_class in gas_classes
  require: hydrogen_ready
  message: The plant is not planned so that it can be changed to run wholly on hydrogen.
  examples:
    - {given: {technology_class: ccgt, hydrogen_ready: yes}, expect: pass}
    - {given: {technology_class: ccgt, hydrogen_ready: no}, expect: fail}
    - {given: {technology_class: ccgt}, expect: not_applicable}
