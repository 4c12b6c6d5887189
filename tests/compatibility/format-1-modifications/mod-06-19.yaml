id: mod-06-19
title: Measure delivery against Awarded Capacity
status: proposed in May 2019
cite: {document: mod-06-19, clause: G.3.1.4}
summary: >
  Delivery compares de-rated commissioned capacity with what was awarded, in place of commissioned
  capacity with Initial Capacity. Maximum On Time becomes a defined quantity that must be stated.

replace:
  - id: delivery-due
    basis: derived
    summary: Delivery is measured once a commissioned capacity is given, if new capacity was awarded.
    formula: >
      given(commissioned_mw) and initial_capacity_total_mw > initial_capacity_existing_mw
      and awarded_mw > awarded_existing() and (not given(tranche_id) or tranche_standing_mw > 0)
    examples:
      - given: &owed {commissioned_mw: 0, initial_capacity_existing_mw: 10, initial_capacity_total_mw: 20,
                      awarded_existing_mw: 9, awarded_mw: 15}
        expect: true
      - {given: {<<: *owed, awarded_mw: 9}, expect: false}
      - {given: {<<: *owed, awarded_mw: null}, expect: missing_input}
      - {given: {<<: *owed, initial_capacity_existing_mw: 20}, expect: false}
      - {given: {<<: *owed, tranche_id: A, tranche_standing_mw: 1}, expect: true}
      - {given: {<<: *owed, tranche_id: A, tranche_standing_mw: 0}, expect: false}

  - id: proportion-delivered
    basis: source
    summary: >
      The share of the Awarded New Capacity that stands, after de-rating. A tranche is not measured
      against the part of its own award that was terminated.
    formula: >
      share_delivered(derated_commissioned_mw, awarded_existing() + for_tranches(existing_growth_mw),
      awarded_mw + for_tranches(total_change_mw) - for_tranches(tranche_lost_mw))
    examples:
      - given: {<<: *owed, derated_commissioned_mw: 13.5}
        expect: 0.75
      - given: {delivery_due: yes, derated_commissioned_mw: 35, awarded_existing_mw: 0, awarded_mw: 55,
                existing_growth_mw: 20, total_change_mw: -10, tranche_id: B, tranche_lost_mw: 5}
        expect: 0.75

  - id: tranche-lost
    cite: &g315 {document: mod-06-19, clause: G.3.1.5}
    basis: assumed
    summary: The Awarded Capacity that was terminated or reduced.
    formula: withdrawn_awarded_mw if given(withdrawn_awarded_mw) else 0
    examples:
      - {given: {tranche_id: A, withdrawn_awarded_mw: 8, withdrawn_initial_mw: 10}, expect: 8}
      - {given: {tranche_id: A}, expect: 0}

  - id: tranche-standing
    cite: *g315
    basis: assumed
    summary: Its own Awarded Capacity, less what it has lost.
    formula: tranche_awarded_mw - tranche_lost_mw
    examples:
      - {given: {tranche_id: A, tranche_awarded_mw: 24, withdrawn_awarded_mw: 8}, expect: 16}

add:
  - id: awarded-existing
    title: Awarded Existing Capacity
    cite: {document: mod-06-19, clause: Glossary}
    basis: derived
    summary: It must be stated, unless there was no existing capacity to award.
    for: unit
    function: awarded_existing
    formula: >
      awarded_existing_mw if given(awarded_existing_mw) or initial_capacity_existing_mw > 0 else 0
    examples:
      - {given: {initial_capacity_existing_mw: 0}, expect: 0}
      - {given: {initial_capacity_existing_mw: 1}, expect: missing_input}
      - {given: {initial_capacity_existing_mw: 0, awarded_existing_mw: 4}, expect: 4}

  - id: commissioned-factor
    title: De-Rating Factor as commissioned
    cite: {document: mod-06-19, clause: "G.3.1.4A, G.3.1.2A and G.3.1.2B"}
    basis: source
    summary: >
      The factor at the commissioned capacity and the certified Maximum On Time, which for a DSU is
      its Maximum Down Time.
    for: unit
    when: delivery_due and counted_commissioned_mw > 0
    figure: derating_factor_commissioned
    formula: derating_factor(counted_commissioned_mw, commissioned_max_on_time_h)
    examples:
      - tables: 2018-19-t1
        given: {delivery_due: yes, technology_class: dsu, commissioned_mw: 1, commissioned_max_on_time_h: 2}
        expect: 0.646
      - {given: {delivery_due: yes, commissioned_mw: 0}, expect: not_applicable}
      - {given: {delivery_due: no}, expect: not_applicable}

  - id: capped-by-gross-factor
    title: Commissioned capacity at the gross factor
    cite: &g314a {document: mod-06-19, clause: G.3.1.4A}
    basis: source
    summary: The register's Gross De-Rating Factor is used where it is given, or else the computed one.
    for: unit
    when: delivery_due
    figure: at_gross_factor_mw
    formula: >
      counted_commissioned_mw * (registered_gross_derating_factor
      if given(registered_gross_derating_factor) else gross_derating_factor)
    examples:
      - {given: &gross {delivery_due: yes, commissioned_mw: 50, gross_derating_factor: 0.6}, expect: 30}
      - {given: {<<: *gross, registered_gross_derating_factor: 0.5}, expect: 25}

  - id: at-commissioned-factor
    title: Commissioned capacity at its own factor
    cite: *g314a
    basis: source
    summary: >
      The product is not rounded. Applying it to an Adjusted Storage Unit Capacity, where that
      modification is in use too, is our reading.
    for: unit
    when: delivery_due
    figure: at_own_factor_mw
    formula: >
      derating_factor_commissioned * rated_capacity(counted_commissioned_mw, commissioned_max_on_time_h)
      if given(derating_factor_commissioned) else 0
    examples:
      - {given: {delivery_due: yes, commissioned_mw: 10.5, derating_factor_commissioned: 0.745}, expect: 7.8225}
      - {given: {delivery_due: yes, commissioned_mw: 0}, expect: 0}

  - id: derated-commissioned
    title: De-Rated Grid Code Commissioned Capacity
    cite: *g314a
    basis: source
    summary: Commissioned capacity at the lesser of its own factor and the gross factor.
    for: unit
    when: delivery_due
    figure: derated_commissioned_mw
    formula: min(at_own_factor_mw, at_gross_factor_mw)
    examples:
      - {given: {delivery_due: yes, at_own_factor_mw: 31, at_gross_factor_mw: 30}, expect: 30}
      - {given: {delivery_due: yes, at_own_factor_mw: 22, at_gross_factor_mw: 30}, expect: 22}

  - id: credit-capped
    title: A better factor earns no extra credit
    cite: *g314a
    basis: derived
    summary: >
      The proposal says that fewer MW with a longer duration may deliver the same award. Its
      drafting takes the lesser factor, so they cannot. This says where that decides a milestone.
    for: unit
    when: delivery_due and completion != 'substantial'
    require: at_own_factor_mw <= at_gross_factor_mw
    severity: warning
    field: commissioned_max_on_time_h
    message: >
      As commissioned, the unit is worth {at_own_factor_mw} de-rated MW, but the gross factor holds
      its credit to {at_gross_factor_mw} MW. A longer duration does not make up for fewer MW.
    examples:
      - {given: &short {delivery_due: yes, completion: minimum, at_own_factor_mw: 31, at_gross_factor_mw: 30}, expect: warn}
      - {given: {<<: *short, at_own_factor_mw: 30}, expect: pass}
      - {given: {<<: *short, completion: substantial}, expect: not_applicable}

  - id: on-time-matters
    title: The class is de-rated by its on-time
    cite: {document: mod-06-19, clause: C.3.7}
    basis: derived
    summary: Storage is, and so is a DSU, whose Maximum Down Time stands for its on-time.
    for: unit
    function: on_time_matters
    formula: technology_class in storage_classes or technology_class == 'dsu'
    examples:
      - {given: {technology_class: dsu}, expect: true}
      - {given: {technology_class: other_storage}, expect: true}
      - {given: {technology_class: hydro}, expect: false}

  - id: on-time-total-stated
    title: Initial Maximum On Time (Total) is stated
    cite: &d4m {document: mod-06-19, clause: Appendix D 4(m) and C.3.7}
    basis: source
    summary: A reservoir's hours count. Where the factor does not use it, leaving it out is a warning.
    for: unit
    require: given(max_on_time_total_h) or given(reservoir_id)
    message: Initial Maximum On Time (Total) is not stated. Give it in hours, or as unlimited.
    warn_when: not on_time_matters()
    examples:
      - {given: {technology_class: dsu, max_on_time_total_h: unlimited}, expect: pass}
      - {given: {technology_class: pumped_hydro_storage, reservoir_id: R}, expect: pass}
      - {given: {technology_class: dsu}, expect: fail}
      - {given: {technology_class: gas_turbine}, expect: warn}

  - id: on-time-existing-stated
    title: Initial Maximum On Time (Existing) is stated
    cite: *d4m
    basis: source
    summary: The same, for a unit with existing capacity.
    for: unit
    when: initial_capacity_existing_mw > 0
    require: given(max_on_time_existing_h) or given(reservoir_id)
    message: Initial Maximum On Time (Existing) is not stated. Give it in hours, or as unlimited.
    warn_when: not on_time_matters()
    examples:
      - {given: {initial_capacity_existing_mw: 1, max_on_time_existing_h: 2}, expect: pass}
      - {given: {initial_capacity_existing_mw: 1, technology_class: dsu}, expect: fail}
      - {given: {initial_capacity_existing_mw: 1, technology_class: hydro}, expect: warn}
      - {given: {initial_capacity_existing_mw: 0}, expect: not_applicable}
