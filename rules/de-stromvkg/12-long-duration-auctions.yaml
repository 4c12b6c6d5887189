- id: term
  title: The bid is for the required period
  cite: {document: stromvkg, clause: "§ 12(2)"}
  basis: source
  summary: No other commitment period may be bid in these auctions.
  for: bid
  require: term_years == required_term_years
  message: The bid is for {term_years} years, and only {required_term_years} may be bid.
  examples:
    - {given: {term_years: 15}, expect: pass}
    - {given: {term_years: 7}, expect: fail}
    - {given: {term_years: 16}, expect: fail}

- id: site
  title: The site is admissible
  cite: {document: stromvkg, clause: "§ 12(3) and § 49(3)(1)"}
  basis: source
  summary: >
    No generating plant was operated at the site on 30 June 2026, or on the bid date only plant of the
    kinds that the Act lists is. Whether a gas plant there can run beside the new one, or is enlarged,
    is not asked when bids are examined.
  for: plant
  when: given(site_admissible)
  require: site_admissible
  message: The site is not one at which a plant may be bid.
  examples:
    - {given: {site_admissible: yes}, expect: pass}
    - {given: {site_admissible: no}, expect: fail}
    - {expect: not_applicable}

- id: pool-of-one-class
  title: A pool has plants of one class
  cite: {document: stromvkg, clause: "§ 12(4) and § 49(3)(2)"}
  basis: source
  summary: The classes are those of Annex 4.
  for: bid
  when: is_pool
  require: distinct(p.technology_class for p in linked(plant)) == 1
  message: "The pool has plants of several classes: {listed(p.technology_class for p in linked(plant))}."
  examples:
    - {with: {plant: [{technology_class: battery}, {technology_class: battery}]}, expect: pass}
    - {with: {plant: [{technology_class: battery}, {technology_class: pumped_storage}]}, expect: fail}
    - {with: {plant: [{technology_class: battery}]}, expect: not_applicable}

- id: no-small-plants-in-pool
  title: A pool has no small plant
  cite: {document: stromvkg, clause: "§ 12(4), § 21(3) and § 49(3)(2)"}
  basis: assumed
  summary: >
    The small plants of a pool form a pool of small plants, which may not take part. We read that as
    barring a larger pool that has one inside it, even if it is of one plant.
  for: plant
  when: bid.is_pool
  require: installed_mw >= small_plant_mw
  message: The plant has {installed_mw} MW installed. A plant under {small_plant_mw} MW may not be in a pool in these auctions.
  examples:
    - {given: {bid.is_pool: yes, installed_mw: 1}, expect: pass}
    - {given: {bid.is_pool: yes, installed_mw: 0.999}, expect: fail}
    - {given: {bid.is_pool: no}, expect: not_applicable}

- id: endurance-energy
  title: Energy that the plant can feed in without a break
  cite: {document: stromvkg, clause: "§ 12(5) and § 2(18)"}
  basis: assumed
  summary: No plant can feed in faster than its installed capacity and its connection allow, nor storage more than its usable energy.
  for: plant
  figure: endurance_mwh
  unit: MWh
  formula: min(min(installed_mw, connection_mw) * endurance_h, storage_mwh if technology_class in storage_classes else unlimited)
  examples:
    - {given: &store {technology_class: battery, installed_mw: 100, connection_mw: 100, storage_mwh: 900}, expect: 900}
    - {given: {<<: *store, storage_mwh: 1200}, expect: 1000}
    - {given: {<<: *store, storage_mwh: null}, expect: missing_input}
    - {given: {technology_class: ccgt, installed_mw: 500, connection_mw: 50}, expect: 500}

- id: endurance-of-wind-and-sun
  title: A wind or solar plant is able to run long enough
  cite: {document: stromvkg, clause: "§ 12(5) and § 2(3)"}
  basis: assumed
  summary: Annex 4 gives these classes a factor, but their figures cannot show that they can run so long. The bidder is asked.
  for: plant
  when: given(endurance_shown) and technology_class in variable_classes
  require: endurance_shown
  message: The plant is not able to run for the required time without a break.
  examples:
    - {given: {technology_class: solar, endurance_shown: yes}, expect: pass}
    - {given: {technology_class: solar, endurance_shown: no}, expect: fail}
    - {given: {technology_class: solar}, expect: not_applicable}

- id: endurance
  title: The plant or pool can run long enough
  cite: {document: stromvkg, clause: "§ 12(5) and § 12(6)"}
  basis: source
  summary: >
    It must be able to feed in the required share of its installed capacity for the required time. A
    pool is judged as a whole.
  for: bid
  require: sum(p.endurance_mwh for p in linked(plant)) >= endurance_share * installed_mw * endurance_h
  message: >
    The bid can deliver {sum(p.endurance_mwh for p in linked(plant))} MWh in {endurance_h} h. To run at
    {endurance_share * 100}% of its {installed_mw} MW, it needs {endurance_share * installed_mw * endurance_h} MWh.
  examples:
    - {with: {plant: [{installed_mw: 100, endurance_mwh: 700}, {installed_mw: 50, endurance_mwh: 500}]}, expect: pass}
    - {with: {plant: [{installed_mw: 100, endurance_mwh: 799.999}]}, expect: fail}

- id: recovery
  title: Storage is ready again in time
  cite: {document: stromvkg, clause: "§ 12(5) and § 12(6)"}
  basis: source
  summary: >
    From any state, storage must soon be able to run for the required time. A pool is judged as a whole.
  for: bid
  when: given(recovery_h) and any(p.technology_class in storage_classes for p in linked(plant))
  require: recovery_h <= longest_recovery_h
  message: The storage needs {recovery_h} h to be ready again, and may take {longest_recovery_h} h.
  examples:
    - {given: {recovery_h: 3}, with: {plant: [{technology_class: battery}, {technology_class: ccgt}]}, expect: pass}
    - {given: {recovery_h: 3.001}, with: {plant: [{technology_class: battery}]}, expect: fail}
    - {given: {recovery_h: 4}, with: {plant: [{technology_class: ccgt}]}, expect: not_applicable}
    - {with: {plant: [{technology_class: battery}]}, expect: not_applicable}
