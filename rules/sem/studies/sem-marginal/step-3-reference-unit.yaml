- id: class-capacity
  title: Storage that counts, in one class
  cite: &step3 {document: consultation, clause: 4.3 step 3}
  basis: derived
  summary: Used to find the class with most capacity.
  for: storage_class
  figure: counted_mw
  label: Significant storage in the class
  formula: sum(s.total_mw for s in members if s.counted)
  examples:
    - {with: {storage: [{unit_mw: 30}, {unit_mw: 10}, {unit_mw: 1}]}, expect: 40}

- id: largest-class-capacity
  title: Capacity of the largest class
  cite: *step3
  basis: derived
  summary: The most that any one class of storage has.
  for: study
  when: with_storage
  figure: largest_class_mw
  formula: max(c.counted_mw for c in every(storage_class))
  examples:
    - given: &study {with_storage: yes}
      with: &sample
        storage:
          - {technology_class: pumped_hydro_storage, unit_mw: 73, count: 4, storage_mwh: 1500}
          - {technology_class: other_storage, unit_mw: 10, storage_mwh: 10}
          - {technology_class: other_storage, unit_mw: 1, storage_mwh: 2}
      expect: 292

- id: reference-class
  title: Class of the Reference Storage Unit
  cite: *step3
  basis: source
  summary: The class with most capacity.
  assumes: Pumped hydro wins a tie. The source has no tie.
  for: study
  when: with_storage
  figure: reference_class
  formula: max(c.technology_class for c in every(storage_class) if c.counted_mw == largest_class_mw)
  examples:
    - {given: *study, with: *sample, expect: pumped_hydro_storage}
    - given: *study
      with: {storage: [{technology_class: pumped_hydro_storage, unit_mw: 20}, {technology_class: other_storage, unit_mw: 20}]}
      expect: pumped_hydro_storage

- id: reference-size
  title: Size of the Reference Storage Unit
  cite: *step3
  basis: source
  summary: The mean of the units that count.
  assumes: It is rounded to the whole MW, since the sample in 4.3.1 gives 60 for 60.4.
  for: study
  when: with_storage
  figure: reference_mw
  formula: round(existing_storage_mw / sum(s.units for s in every(storage) if s.counted), 0)
  examples:
    - {given: *study, with: *sample, expect: 60}

- id: reference-hours
  title: Duration of the Reference Storage Unit
  cite: *step3
  basis: source
  summary: The energy of the storage that counts, over its capacity.
  for: study
  when: with_storage
  figure: reference_hours
  formula: sum(s.storage_mwh for s in every(storage) if s.counted) / existing_storage_mw
  examples:
    - {given: *study, with: *sample, expect: 5}

- id: drf-reference
  title: De-Rating Factor of the Reference Storage Unit
  cite: *step3
  basis: source
  summary: Its initial factor, from the model or else from the given table.
  assumes: >
    It is rounded to three places, and 4.4.2 applies to a unit between or beyond the table's
    columns.
  for: study
  when: with_storage
  figure: drf_reference
  formula: >
    round(storage_gain(reference_class, reference_mw, reference_hours, lole_standard_h,
    storage_efficiency) / reference_mw if modelled
    else factor(curve(reference_class), reference_mw,
    min(reference_hours, last_column(curve(reference_class)))), 3)
  examples:
    - {given: {<<: *study, modelled: yes}, with: *sample, engine: {storage_gain: 41.05}, expect: 0.684}
    - given: {<<: *study, modelled: no}
      with: *sample
      table: |
        technology_class,size_up_to_mw,hours,factor
        pumped_hydro_storage,60,5,0.684
        pumped_hydro_storage,60,6,0.7
      expect: 0.684
