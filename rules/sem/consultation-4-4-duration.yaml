- id: storage-duration
  title: Duration at which the curve is read
  cite: {document: consultation, clause: 4.4.4}
  basis: source
  summary: The unit's own duration, held at the last column.
  for: unit
  function: rated_duration
  takes: {table: curve, hours: h}
  formula: min(hours, last_column(table))
  examples:
    - {tables: 2018-19-t1, given: {table: other_storage, hours: 1.6}, expect: 1.6}
    - {tables: 2018-19-t1, given: {table: other_storage, hours: 10}, expect: 6}
    - {tables: 2018-19-t1, given: {table: other_storage, hours: unlimited}, expect: 6}

- id: outside-the-columns
  title: Whether a duration lies outside the columns
  cite: {document: consultation, clause: 4.4.4}
  basis: derived
  summary: It is longer than the last column of its curve, or shorter than the first above 0 hours.
  for: unit
  function: outside_columns
  takes: {hours: h}
  formula: >
    by_duration(curve_for(hours))
    and (hours > last_column(curve_for(hours)) or column_below(curve_for(hours), hours) == 0 < hours)
  examples:
    - {tables: 2018-19-t1, given: {technology_class: other_storage, hours: 6}, expect: no}
    - {tables: 2018-19-t1, given: {technology_class: other_storage, hours: 6.001}, expect: yes}
    - {tables: 2018-19-t1, given: {technology_class: other_storage, hours: 0.5}, expect: no}
    - {tables: 2018-19-t1, given: {technology_class: other_storage, hours: 0.499}, expect: yes}
    - {tables: 2018-19-t1, given: {technology_class: other_storage, hours: 0}, expect: no}
    - {tables: invented, given: {technology_class: gas_turbine, hours: 99}, expect: no}

- id: read-outside-the-columns
  title: How a curve is read outside its columns
  cite: {document: consultation, clause: 4.4.4}
  basis: derived
  summary: Words for the two notes below.
  for: unit
  function: how_read
  takes: {hours: h}
  formula: >
    'rests on the last column' if hours > last_column(curve_for(hours))
    else 'rests on the first column, and on 0 at 0 hours'
  examples:
    - {tables: 2018-19-t1, given: {technology_class: other_storage, hours: 6.001}, expect: rests on the last column}
    - {tables: 2018-19-t1, given: {technology_class: other_storage, hours: 0.1}, expect: "rests on the first column, and on 0 at 0 hours"}

- id: total-duration-in-table
  title: The duration lies outside the table's columns
  cite: {document: consultation, clause: 4.4.4}
  basis: derived
  summary: Such a unit's factor is not printed in the table, and the table may be only part of the real one.
  for: unit
  when: given(derating_factor_total)
  require: not outside_columns(total_hours())
  severity: note
  field: max_on_time_total_h
  message: >
    Its duration in hours, {total_hours()}, lies outside the columns of the table. Its factor of
    {derating_factor_total} {how_read(total_hours())}.
  examples:
    - {tables: 2018-19-t1, given: {technology_class: other_storage, max_on_time_total_h: 8, derating_factor_total: 0.9}, expect: note}
    - {tables: 2018-19-t1, given: {technology_class: other_storage, max_on_time_total_h: 2, derating_factor_total: 0.6}, expect: pass}
    - {given: {technology_class: gas_turbine}, expect: not_applicable}

- id: existing-duration-in-table
  title: The existing duration lies outside the table's columns
  cite: {document: consultation, clause: 4.4.4}
  basis: derived
  summary: The same, for existing capacity whose duration is not that of the whole unit.
  for: unit
  when: given(derating_factor_existing)
  require: not outside_columns(existing_hours()) or existing_hours() == total_hours()
  severity: note
  field: max_on_time_existing_h
  message: >
    Its existing duration in hours, {existing_hours()}, lies outside the columns of the table. Its
    factor of {derating_factor_existing} {how_read(existing_hours())}.
  examples:
    - tables: 2018-19-t1
      given: &uprate {technology_class: other_storage, derating_factor_existing: 0.1, max_on_time_existing_h: 0.25, max_on_time_total_h: 2}
      expect: note
    - {tables: 2018-19-t1, given: {<<: *uprate, max_on_time_existing_h: 1}, expect: pass}
    - {tables: 2018-19-t1, given: {<<: *uprate, max_on_time_total_h: 0.25}, expect: pass}
    - {given: {<<: *uprate, derating_factor_existing: null}, expect: not_applicable}

- id: rated-capacity
  title: Capacity that the factor multiplies
  cite: {document: consultation, clause: 4.4.2}
  basis: source
  summary: With interpolation, the whole capacity is de-rated, whatever its duration.
  for: unit
  function: rated_capacity
  takes: {size_mw: MW, hours: h}
  formula: size_mw
  examples:
    - {given: {size_mw: 40, hours: 0.25}, expect: 40}

- id: own-total-hours
  title: The unit's own duration
  cite: {document: consultation, clause: "4.3"}
  basis: derived
  summary: Its own store over its total capacity, or else the on-time that it states.
  for: unit
  function: own_total_hours
  formula: storage_mwh / initial_capacity_total_mw if given(storage_mwh) else max_on_time_total_h
  examples:
    - {given: {storage_mwh: 100, initial_capacity_total_mw: 30}, expect: 10/3}
    - {given: {max_on_time_total_h: 2}, expect: 2}

- id: same-hours
  title: Two durations agree
  cite: {document: consultation, clause: "4.3"}
  basis: assumed
  summary: To two places, since a stated on-time is rounded.
  for: unit
  function: same_hours
  takes: {stated: h, worked_out: h}
  formula: stated != unlimited and round(stated, 2) == round(worked_out, 2)
  examples:
    - {given: {stated: 3.334, worked_out: 3.326}, expect: true}
    - {given: {stated: 3.34, worked_out: 10/3}, expect: false}
    - {given: {stated: unlimited, worked_out: 3}, expect: false}

- id: store-agrees-with-on-time
  title: The store and the on-time agree
  cite: {document: consultation, clause: "4.3"}
  basis: derived
  summary: They are two ways to say one thing.
  for: unit
  when: given(storage_mwh) and given(max_on_time_total_h)
  require: same_hours(max_on_time_total_h, own_total_hours())
  message: >
    {storage_mwh} MWh at {initial_capacity_total_mw} MW is {own_total_hours()} h, and
    {max_on_time_total_h} h is stated. Mend one, or leave one out.
  examples:
    - {given: &store {storage_mwh: 100, initial_capacity_total_mw: 50, max_on_time_total_h: 2}, expect: pass}
    - {given: {<<: *store, max_on_time_total_h: 4}, expect: fail}
    - {given: {<<: *store, max_on_time_total_h: null}, expect: not_applicable}

- id: on-time-not-shortened
  title: The total on-time is not below the existing one
  cite: {document: cmc, clause: E.8.2.6(e)}
  basis: derived
  summary: Existing capacity is de-rated at the longer one, which the unit may no longer reach.
  for: unit
  when: >
    given(max_on_time_existing_h) and initial_capacity_existing_mw > 0
    and (given(max_on_time_total_h) or given(storage_mwh))
  require: own_total_hours() >= max_on_time_existing_h
  severity: query
  field: max_on_time_total_h
  message: >
    The total on-time, {own_total_hours()} h, is shorter than the existing one,
    {max_on_time_existing_h} h. Check that they are the right way round.
  examples:
    - {given: &both {initial_capacity_existing_mw: 1, max_on_time_existing_h: 4, max_on_time_total_h: 4}, expect: pass}
    - {given: {<<: *both, max_on_time_total_h: 1}, expect: query}
    - {given: {<<: *both, initial_capacity_existing_mw: 0}, expect: not_applicable}

- id: on-time-plausible
  title: The on-time is in hours
  cite: {document: cmc}
  basis: assumed
  summary: Storage or a DSU that is said to last for more than a day was probably stated in minutes.
  for: unit
  when: given(technology_class) and (technology_class in storage_classes or technology_class == 'dsu')
  require: longest_stated_hours() <= longest_battery_h
  severity: query
  field: max_on_time_total_h
  message: >
    The unit is said to last for {longest_stated_hours()} h, which is more than {longest_battery_h} h.
    Check that each time is in hours and not in minutes, and that each store is in MWh.
  examples:
    - {given: {technology_class: other_storage, max_on_time_total_h: 24, max_on_time_existing_h: 24}, expect: pass}
    - {given: {technology_class: other_storage, max_on_time_total_h: 30}, expect: query}
    - {given: {technology_class: pumped_hydro_storage, max_on_time_total_h: 300}, expect: query}
    - {given: {technology_class: dsu, max_on_time_total_h: 120}, expect: query}
    - {given: {technology_class: gas_turbine, max_on_time_total_h: 120}, expect: not_applicable}
    - {expect: not_applicable}

- id: longest-stated-hours
  title: The longest time that the unit is said to last
  cite: {document: cmc}
  basis: assumed
  summary: It is taken from each on-time and each store that is stated.
  for: unit
  function: longest_stated_hours
  formula: >
    max(stated_hours(max_on_time_total_h), stated_hours(max_on_time_existing_h),
    stated_hours(commissioned_max_on_time_h),
    own_total_hours() if given(storage_mwh) else 0, reservoir.total_h if given(reservoir_id) else 0)
  examples:
    - {given: {max_on_time_total_h: 2, max_on_time_existing_h: 30}, expect: 30}
    - {given: {max_on_time_total_h: 2, commissioned_max_on_time_h: 120}, expect: 120}
    - {given: {storage_mwh: 20000, initial_capacity_total_mw: 40}, expect: 500}
    - {given: {reservoir_id: R, reservoir.total_h: 5000}, expect: 5000}
    - {expect: 0}

- id: stated-hours
  title: An on-time that is stated as a number
  cite: {document: cmc}
  basis: assumed
  summary: One that is blank or unlimited cannot be a number of minutes, and counts as 0.
  for: unit
  function: stated_hours
  takes: {hours: h}
  formula: hours if given(hours) and hours != unlimited else 0
  examples:
    - {given: {hours: 24}, expect: 24}
    - {given: {hours: unlimited}, expect: 0}
    - {expect: 0}

- id: on-time-suits-class
  title: A unit with a short on-time is of a class that is de-rated by it
  cite: {document: cmc}
  basis: assumed
  summary: Storage or a DSU that is given another class would be de-rated with no regard to its duration.
  for: unit
  when: given(technology_class) and 0 < stated_hours(max_on_time_total_h) < short_on_time_h
  require: technology_class in storage_classes or technology_class == 'dsu' or technology_class == 'hydro'
  severity: query
  field: technology_class
  message: The unit lasts for {max_on_time_total_h} h, and its class is {technology_class}. Check the class.
  examples:
    - {given: {technology_class: gas_turbine, max_on_time_total_h: 5.9}, expect: query}
    - {given: {technology_class: gas_turbine, max_on_time_total_h: 0.5}, expect: query}
    - {given: {technology_class: gas_turbine, max_on_time_total_h: 6}, expect: not_applicable}
    - {given: {technology_class: gas_turbine, max_on_time_total_h: 0}, expect: not_applicable}
    - {given: {max_on_time_total_h: 2}, expect: not_applicable}
    - {given: {technology_class: other_storage, max_on_time_total_h: 2}, expect: pass}
    - {given: {technology_class: dsu, max_on_time_total_h: 2}, expect: pass}
    - {given: {technology_class: hydro, max_on_time_total_h: 2}, expect: pass}

- id: store-suits-class
  title: A unit with a store is of a class that stores energy
  cite: {document: cmc}
  basis: assumed
  summary: Storage that is given another class would be de-rated with no regard to its duration.
  for: unit
  when: (given(storage_mwh) and storage_mwh > 0 or given(reservoir_id)) and given(technology_class)
  require: technology_class in storage_classes or technology_class == 'dsu' or technology_class == 'hydro'
  severity: query
  field: technology_class
  message: The unit has a store of energy, and its class is {technology_class}. Check the class.
  examples:
    - {given: {technology_class: gas_turbine, storage_mwh: 0.5}, expect: query}
    - {given: {technology_class: gas_turbine, storage_mwh: 0}, expect: not_applicable}
    - {given: {technology_class: other_storage, storage_mwh: 100}, expect: pass}
    - {given: {technology_class: dsu, storage_mwh: 100}, expect: pass}
    - {given: {technology_class: hydro, reservoir_id: R}, expect: pass}
