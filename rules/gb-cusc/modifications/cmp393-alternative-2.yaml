id: cmp393-alternative-2
title: Net demand off generation, with a floor
status: proposed as an alternative to CMP393
cite: {document: alternative}
summary: As CMP393, but storage gains nothing by being less efficient than a deemed efficiency.

claims:
  - says: It never gives a lower load factor than the original proposal.
    formula: after(annual_load_factor) >= before(annual_load_factor)
    against: cmp393

headline: {station: [net_load_factor, floor_load_factor]}

parameters:
  deemed_round_trip_efficiency:
    description: The efficiency that sets the floor. It is the figure of the source's example.
    value: 0.85
    minimum: 0.01
    maximum: 1
    cite: {document: alternative}
    basis: source

add:
  - id: floor-load-factor
    title: Load factor at the deemed efficiency
    cite: {document: alternative, clause: formula A}
    basis: source
    summary: What storage with this generation would get if its efficiency were the deemed one.
    for: station
    when: nets_demand()
    figure: floor_load_factor
    percent: true
    formula: (1 - 1 / deemed_round_trip_efficiency) * generation_mwh / full_output_mwh
    examples:
      - note: -2.21%.
        given: &storage {tec_mw: 100, generation_mwh: 109500, demand_mwh: 127326, dispatchable_demand: yes}
        expect: -3/136

  - id: net-load-factor
    title: Load factor of generation less demand
    cite: {document: alternative, clause: formula B}
    basis: source
    summary: The load factor of the original proposal.
    for: station
    when: nets_demand()
    figure: net_load_factor
    percent: true
    formula: (generation_mwh - demand_mwh) / full_output_mwh
    examples:
      - {note: "Example A, -2.03%.", given: *storage, expect: -17826/876000}

replace:
  - id: annual-load-factor
    basis: source
    summary: The greater of the two, where all the demand is dispatchable.
    formula: max(floor_load_factor, net_load_factor) if nets_demand() else generation_mwh / full_output_mwh
    examples:
      - {note: Example A., given: *storage, expect: -17826/876000}
      - {note: Example B., given: {<<: *storage, demand_mwh: 182500}, expect: -3/136}
      - {given: {<<: *storage, dispatchable_demand: no}, expect: 0.125}
