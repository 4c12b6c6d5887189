- id: storage-counted
  title: The storage is large enough to count
  cite: &step2 {document: consultation, clause: 4.3 step 2}
  basis: source
  summary: Small units would make the average unit unlike the storage that matters.
  for: storage
  figure: counted
  label: Significant Storage Unit
  formula: unit_mw >= reference_threshold_mw
  examples:
    - {given: {unit_mw: 10}, expect: true}
    - {given: {unit_mw: 9.999}, expect: false}

- id: storage-units
  title: Units in the entry
  cite: *step2
  basis: derived
  summary: An entry with no count is one unit.
  for: storage
  figure: units
  formula: count if given(count) else 1
  examples:
    - {given: {count: 4}, expect: 4}
    - {expect: 1}

- id: storage-capacity
  title: Capacity of the entry
  cite: *step2
  basis: derived
  summary: All its units together.
  for: storage
  figure: total_mw
  formula: unit_mw * units
  examples:
    - {given: {unit_mw: 73, count: 4}, expect: 292}

- id: existing-storage
  title: Existing Storage Generation Size
  cite: *step2
  basis: source
  summary: The capacity of the storage that counts.
  for: study
  when: with_storage
  figure: existing_storage_mw
  formula: sum(s.total_mw for s in every(storage) if s.counted)
  examples:
    - note: The consultation's sample.
      given: {with_storage: yes}
      with: {storage: [{unit_mw: 73, count: 4}, {unit_mw: 10}, {unit_mw: 1}]}
      expect: 302

- id: storage-to-refer-to
  title: Some existing storage counts
  cite: *step2
  basis: derived
  summary: Steps 2 to 5 have no meaning without existing storage.
  for: study
  when: with_storage
  require: existing_storage_mw > 0
  message: >
    No existing storage unit is of {reference_threshold_mw} MW or more, so there is no reference for
    the storage factors. List one under existing_storage, or lower reference_threshold_mw.
  examples:
    - {given: {with_storage: yes, existing_storage_mw: 1}, expect: pass}
    - {given: {with_storage: yes}, expect: fail}

- id: existing-storage-value
  title: Surplus owed to the existing storage
  cite: *step2
  basis: source
  summary: What the system loses when the storage that counts is taken away.
  for: study
  when: with_storage
  figure: existing_value_mw
  label: Change in Surplus
  formula: >
    surplus_mw - surplus_without(listed(s.id for s in every(storage) if s.counted),
    lole_standard_h, storage_efficiency) if modelled else surplus_change_mw
  examples:
    - {given: {with_storage: yes, modelled: no, surplus_change_mw: 229}, expect: 229}
    - {given: {with_storage: yes, modelled: yes, surplus_mw: 20}, engine: {surplus_without: -209}, expect: 229}

- id: drf-existing
  title: De-Rating Factor of the existing storage
  cite: *step2
  basis: source
  summary: The surplus that it brings, over its size.
  for: study
  when: with_storage
  figure: drf_existing
  formula: existing_value_mw / existing_storage_mw
  examples:
    - {given: {with_storage: yes, existing_value_mw: 229, existing_storage_mw: 302}, expect: 229/302}

- id: drf-existing-possible
  title: The existing storage is worth no more than its size
  cite: {document: cmc, clause: C.1.1.2(f)}
  basis: derived
  summary: No factor is above 1.
  for: study
  when: with_storage
  require: drf_existing <= 1
  message: >
    {existing_storage_mw} MW of storage would bring {existing_value_mw} MW of surplus, which is more
    than its size. Check surplus_change_mw and the existing storage.
  examples:
    - {given: {with_storage: yes, drf_existing: 1}, expect: pass}
    - {given: {with_storage: yes, drf_existing: 1.001, existing_storage_mw: 1000, existing_value_mw: 1001}, expect: fail}

- id: storage-energy-plausible
  title: The energy of the storage is in MWh
  cite: {document: consultation}
  basis: assumed
  summary: A store that lasts for many days was probably stated in kWh.
  for: storage
  require: storage_mwh <= longest_storage_h * total_mw
  severity: query
  message: "{storage_mwh} MWh would last for over {longest_storage_h} h at {total_mw} MW. Check that it is in MWh."
  examples:
    - {given: {storage_mwh: 1000, total_mw: 10}, expect: pass}
    - {given: {storage_mwh: 1001, total_mw: 10}, expect: query}
