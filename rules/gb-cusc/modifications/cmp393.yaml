id: cmp393
title: Net demand off generation
status: proposed; known from the alternative's account of it
cite: {document: alternative}
summary: For a station whose demand is all dispatchable, the load factor is of generation less demand.

replace:
  - id: annual-load-factor
    basis: reported
    summary: Generation less demand, where all the demand is dispatchable. Storage comes out negative.
    formula: (generation_mwh - demand_mwh if nets_demand() else generation_mwh) / full_output_mwh
    examples:
      - note: Example B, -8.33%.
        given: &storage {tec_mw: 100, generation_mwh: 109500, demand_mwh: 182500, dispatchable_demand: yes}
        expect: -1/12
      - {given: {<<: *storage, dispatchable_demand: no}, expect: 0.125}
      - {given: {<<: *storage, dispatchable_demand: null}, expect: missing_input}
