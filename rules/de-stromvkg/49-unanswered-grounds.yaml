# A ground that rests on a document is tested only if it is answered. These rules say when one is not.
- id: plant-answered
  title: Every ground is answered for the plant
  cite: {document: stromvkg, clause: "§ 49"}
  basis: derived
  summary: >
    Hydrogen is asked about only for a gas-fired plant, metering only in a pool, and endurance only for
    wind and sun.
  for: plant
  figure: answered
  formula: >
    given(site_admissible) and given(other_support) and given(origin_stated) and given(origin_admissible)
    and given(high_voltage) and given(abroad) and given(control_area)
    and ((given(hydrogen_concept) and given(hydrogen_ready)) or technology_class not in gas_classes)
    and (given(smart_meter) or not bid.is_pool)
    and (given(endurance_shown) or technology_class not in variable_classes)
  examples:
    - {given: &plant {technology_class: ccgt, bid.is_pool: yes, site_admissible: yes, other_support: yes, origin_stated: yes, origin_admissible: yes, control_area: TenneT, high_voltage: yes, abroad: no, hydrogen_concept: yes, hydrogen_ready: yes, smart_meter: yes}, expect: true}
    - {given: {<<: *plant, site_admissible: null}, expect: false}
    - {given: {<<: *plant, hydrogen_concept: null}, expect: false}
    - {given: {<<: *plant, smart_meter: null}, expect: false}
    - {given: {<<: *plant, technology_class: solar}, expect: false}
    - {given: {<<: *plant, technology_class: waste, hydrogen_concept: null, bid.is_pool: no, smart_meter: null}, expect: true}

- id: bid-answered
  title: Every ground is answered for the bid
  cite: {document: stromvkg, clause: "§ 49 and § 50"}
  basis: derived
  summary: Inertia is asked only where it is owed, and the time to recover only of storage.
  for: bid
  figure: answered
  formula: >
    given(participant_id) and given(bid_date)
    and given(received_on) and given(fee_paid) and given(conditional) and given(in_prescribed_form)
    and given(particulars_complete) and given(climate_pledge) and given(comparable_project)
    and given(in_difficulty) and given(recovery_outstanding) and given(auctions_with_lost_awards)
    and (given(inertia_mws) or not given(inertia_owed_mws))
    and (given(recovery_h) or all(p.technology_class not in storage_classes for p in linked(plant)))
    and all(p.answered for p in linked(plant))
  examples:
    - given: &bid
        {participant_id: X, bid_date: 2026-12-29, fee_paid: yes, conditional: yes, in_prescribed_form: yes, particulars_complete: yes,
         climate_pledge: yes, comparable_project: yes, in_difficulty: yes,
         recovery_outstanding: yes, auctions_with_lost_awards: 0, received_on: 2026-12-29,
         inertia_owed_mws: 45, inertia_mws: 45, recovery_h: 3}
      with: {plant: [&stores {technology_class: battery, answered: yes}, &burns {technology_class: ccgt, answered: yes}]}
      expect: true
    - {given: {<<: *bid, fee_paid: null}, expect: false}
    - {given: {<<: *bid, inertia_mws: null}, expect: false}
    - {given: {<<: *bid, recovery_h: null}, with: {plant: [*stores, *burns]}, expect: false}
    - {given: {<<: *bid, recovery_h: null}, with: {plant: [*burns]}, expect: true}
    - {given: *bid, with: {plant: [*stores, {<<: *burns, answered: no}]}, expect: false}

- id: unanswered-grounds
  title: Every ground of exclusion is answered
  cite: {document: stromvkg, clause: "§ 49 and § 50"}
  basis: derived
  summary: A ground that is left blank is not tested. In a round, the regulator may decide it from the documents.
  for: bid
  require: answered
  severity: query
  field: bid_id
  message: >
    Some of the questions about the bid or its plants are blank, so those grounds of exclusion were
    not tested. State the bidder and each plant's control area, and answer what the template has
    under “Answers”.
  examples:
    - {given: {answered: yes}, expect: pass}
    - {given: {answered: no}, expect: query}
