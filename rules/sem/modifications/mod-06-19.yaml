id: mod-06-19
title: Measure delivery against Awarded Capacity
status: proposed in May 2019
cite: {document: mod-06-19, clause: G.3.1.4}
summary: >
  Delivery compares de-rated commissioned capacity with what was awarded, in place of commissioned
  capacity with Initial Capacity. Maximum On Time becomes a defined quantity that must be stated.

claims:
  - says: Fewer MW with a longer duration deliver the award, if they are worth as much de-rated.
    formula: completion == 'substantial'
    assume: at_own_factor_mw >= awarded_mw
    tables: invented
    refuted_by:
      {technology_class: other_storage, initial_capacity_existing_mw: 0, initial_capacity_total_mw: 50,
       max_on_time_total_h: 2, nominated_new_mw: 29, awarded_mw: 29, commissioned_mw: 40,
       commissioned_max_on_time_h: 4}

replace:
  - id: owes-capacity
    basis: derived
    summary: >
      Its award is more than its Awarded Existing Capacity. A unit that qualified nothing new need
      not state its awards, unless it holds more than it qualified.
    formula: >
      (adds_capacity() or (given(awarded_mw) and (given(awarded_existing_mw) or awarded_mw > gross_derated_total_mw)))
      and awarded_mw > awarded_existing() and not all_lost()
    examples:
      - given: &owed {initial_capacity_existing_mw: 10, initial_capacity_total_mw: 20, awarded_existing_mw: 9, awarded_mw: 15}
        expect: true
      - {given: {<<: *owed, awarded_mw: 9}, expect: false}
      - {given: {<<: *owed, awarded_mw: null}, expect: missing_input}
      - {given: {<<: *owed, withdrawn_awarded_mw: 6}, expect: false}
      - {given: &old {<<: *owed, initial_capacity_existing_mw: 20, gross_derated_new_mw: 0, gross_derated_total_mw: 15}, expect: true}
      - {given: {<<: *old, awarded_existing_mw: null}, expect: false}
      - {given: {<<: *old, awarded_existing_mw: null, awarded_mw: 16}, expect: missing_input}
      - {given: {<<: *old, awarded_mw: null}, expect: false}

  - id: proportion-delivered
    basis: source
    summary: The share of the Awarded New Capacity that has been reached, after de-rating.
    assumes: &terminated An award that was terminated is no longer owed, even by a unit with one tranche.
    formula: >
      share_delivered(derated_commissioned_mw, awarded_existing() + for_tranches(existing_growth_mw),
      awarded_mw + for_tranches(total_change_mw) - for_tranches(tranche_lost_mw))
    examples:
      - {given: {<<: *owed, commissioned_mw: 15, derated_commissioned_mw: 13.5}, expect: 0.75}
      - {given: {<<: *owed, commissioned_mw: 15, derated_commissioned_mw: 11, existing_growth_mw: 1, total_change_mw: 2, tranche_lost_mw: 3}, expect: 0.25}

  - id: delivery-floor
    basis: source
    summary: Awarded Existing Capacity, and any tranches ahead of this one.
    formula: awarded_existing() + for_tranches(existing_growth_mw)
    examples:
      - {given: {<<: *owed, cmu_id: C, delivery_due: yes, existing_growth_mw: 30}, expect: 39}

  - id: delivery-owed
    basis: source
    summary: From there to Awarded Capacity.
    assumes: *terminated
    formula: awarded_mw + for_tranches(total_change_mw) - for_tranches(tranche_lost_mw) - delivery_floor_mw
    examples:
      - {given: {cmu_id: C, delivery_due: yes, awarded_mw: 55, total_change_mw: -10, tranche_lost_mw: 5, delivery_floor_mw: 20}, expect: 20}

  - id: delivery-reached
    basis: source
    summary: The De-Rated Grid Code Commissioned Capacity.
    formula: derated_commissioned_mw
    examples:
      - {given: {cmu_id: C, delivery_due: yes, derated_commissioned_mw: 13.5}, expect: 13.5}

  - id: tranche-lost
    cite: &g315 {document: mod-06-19, clause: G.3.1.5}
    basis: assumed
    summary: The Awarded Capacity that was terminated or reduced.
    when: given(withdrawn_awarded_mw) or given(tranche_awarded_mw) or several_tranches()
    formula: withdrawn_awarded_mw if given(withdrawn_awarded_mw) else 0
    examples:
      - {given: {withdrawn_awarded_mw: 8, withdrawn_initial_mw: 10}, expect: 8}
      - {given: {tranche_awarded_mw: 20}, expect: 0}

  - id: tranche-standing
    cite: *g315
    basis: assumed
    summary: Its own Awarded Capacity, less what it has lost. A single tranche has all the new award.
    formula: >
      (tranche_awarded_mw if given(tranche_awarded_mw) or several_tranches()
      else awarded_mw - awarded_existing()) - tranche_lost_mw
    examples:
      - {given: {tranche_awarded_mw: 20, withdrawn_awarded_mw: 8}, expect: 12}
      - {given: {<<: *owed, withdrawn_awarded_mw: 2}, expect: 4}

  - id: tranche-unexplained
    cite: *g315
    basis: assumed
    summary: The new award should be the tranche's own, and the earlier ones within it.
    when: given(tranche_awarded_mw)
    formula: awarded_mw - awarded_existing() - tranche_awarded_mw - for_tranches(earlier_tranches_mw)
    examples:
      - {given: {<<: *owed, tranche_awarded_mw: 2, earlier_tranches_mw: 3}, expect: 1}

  - id: tranches-built-are-existing
    cite: *g315
    basis: assumed
    summary: Otherwise their MW would deliver this one too.
    require: >
      awarded_existing() >= built_before()
      + min(t.awarded_existing_mw if given(t.awarded_existing_mw) else 0 for t in unit_rows.members)
    field: awarded_existing_mw
    message: >
      {built_before()} MW of other tranches was commissioned by {qualified_on}, when this one
      qualified. Its Awarded Existing Capacity, {awarded_existing()} MW, must include that.
    examples:
      - given: &later {unit_id: U, tranche_id: B, qualified_on: 2019-03-01, awarded_existing_mw: 30}
        with: {unit: [&built {unit_id: U, commissioned_on: 2019-03-01, tranche_standing_mw: 30}]}
        expect: pass
      - {given: {<<: *later, awarded_existing_mw: 34}, with: {unit: [{<<: *built, awarded_existing_mw: 5}]}, expect: fail}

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
    formula: new_plant_factor(counted_commissioned_mw, commissioned_max_on_time_h)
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
    summary: The register's Gross De-Rating Factor.
    assumes: Where it is not given, the computed one stands in.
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
    summary: The product is not rounded.
    assumes: It applies to an Adjusted Storage Unit Capacity, where that modification is in use too.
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
    when: delivery_due and completion != 'substantial' and not judged_with_others()
    require: >
      completion == milestone_at(share_delivered(at_own_factor_mw, awarded_existing() + for_tranches(existing_growth_mw),
      awarded_mw + for_tranches(total_change_mw) - for_tranches(tranche_lost_mw)))
    severity: warning
    field: commissioned_max_on_time_h
    message: >
      As commissioned, the unit is worth {at_own_factor_mw} de-rated MW, but the gross factor holds
      its credit to {at_gross_factor_mw} MW. A longer duration does not make up for fewer MW.
    examples:
      - {given: &short {delivery_due: yes, completion: minimum, at_own_factor_mw: 36, awarded_existing_mw: 0, awarded_mw: 40}, expect: warn}
      - {given: &stacked {<<: *short, at_own_factor_mw: 39, existing_growth_mw: 30, total_change_mw: 5, tranche_lost_mw: 5}, expect: warn}
      - {given: {<<: *stacked, at_own_factor_mw: 38.9}, expect: pass}
      - {given: {<<: *short, at_own_factor_mw: 35}, expect: pass}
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

  - id: registered-factor-agrees
    title: The registered factor is the one that the unit's figures give
    cite: *g314a
    basis: assumed
    summary: A higher factor turns less capacity into full delivery, so a sender's word for it is not enough.
    for: unit
    when: delivery_due and given(registered_gross_derating_factor)
    require: registered_gross_derating_factor == gross_derating_factor
    severity: query
    field: registered_gross_derating_factor
    unless_held: true
    message: >
      A Gross De-Rating Factor of {registered_gross_derating_factor} is stated, and the unit's own
      figures give {gross_derating_factor}. Check it against the register.
    examples:
      - {given: &stated {delivery_due: yes, gross_derating_factor: 0.4, registered_gross_derating_factor: 0.4}, expect: pass}
      - {given: {<<: *stated, registered_gross_derating_factor: 0.9}, expect: query}
      - {given: {<<: *stated, registered_gross_derating_factor: null}, expect: not_applicable}
      - {given: {<<: *stated, delivery_due: no}, expect: not_applicable}

  - id: on-time-total-stated
    title: Initial Maximum On Time (Total) is stated
    cite: &d4m {document: mod-06-19, clause: Appendix D 4(m) and C.3.7}
    basis: source
    summary: The hours of a store or reservoir count. Where the factor does not use it, leaving it out is a warning.
    for: unit
    require: given(max_on_time_total_h) or given(storage_mwh) or given(reservoir_id)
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
