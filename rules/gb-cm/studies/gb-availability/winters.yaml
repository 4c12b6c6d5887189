- id: winter-covered
  title: The data cover the winter
  cite: &method {document: consultation}
  basis: assumed
  summary: Days are ranked against the whole winter, so part of one would select the wrong days.
  for: winter
  function: covered
  takes: {series: text}
  formula: >
    length(listed_days(season)) > 0 if study.days_listed
    else days_uncovered(series, season, winter_months) <= uncovered_days_allowed
  examples:
    - {given: &ranked {series: demand, study.days_listed: no}, engine: {days_uncovered: 3}, expect: true}
    - {given: *ranked, engine: {days_uncovered: 4}, expect: false}
    - {given: &listed {study.days_listed: yes}, engine: {listed_days: [2021-12-01]}, expect: true}
    - {given: *listed, engine: {listed_days: []}, expect: false}

- id: winter-days
  title: Days on which availability is measured
  cite: *method
  basis: assumed
  summary: >
    Weekdays of the window whose peak is at or above the percentile of all the winter's daily
    peaks, or else the days that the study lists.
  for: winter
  function: days_by
  takes: {series: text, share: number}
  formula: >
    listed_days(season) if study.days_listed
    else top_days(series, season, winter_months, share, window_months, window_weekdays)
  examples:
    - {given: {<<: *ranked, share: 0.1}, engine: {top_days: [2021-12-02]}, expect: [2021-12-02]}
    - {given: *listed, engine: {listed_days: [2021-12-01]}, expect: [2021-12-01]}

- id: mel-days
  title: Days for Maximum Export Limits
  cite: &rule {document: rules, clause: 2.3.5}
  basis: reported
  summary: The top half of days, by peak demand.
  for: winter
  when: covered('demand')
  figure: mel_days
  formula: days_by('demand', mel_top_share)
  examples:
    - given: &ranking {study.days_listed: no}
      engine: &days
        days_uncovered: 0
        "top_days(demand, 1, november, december, january, february, 0.5, december, january, february, monday, tuesday, wednesday, thursday, friday)": [2021-12-01, 2021-12-02]
        "top_days(demand, 1, november, december, january, february, 0.1, december, january, february, monday, tuesday, wednesday, thursday, friday)": [2021-12-02]
      expect: [2021-12-01, 2021-12-02]

- id: ccgt-days
  title: Days for CCGTs
  cite: *rule
  basis: reported
  summary: The top tenth, since CCGTs stand down on ordinary days for reasons of price.
  for: winter
  when: covered('demand')
  figure: ccgt_days
  formula: days_by('demand', ccgt_top_share)
  examples:
    - {given: *ranking, engine: *days, expect: [2021-12-02]}

- id: mel-day-count
  title: Number of days for Maximum Export Limits
  cite: *rule
  basis: derived
  summary: How many were selected.
  for: winter
  when: given(mel_days)
  figure: mel_day_count
  formula: length(mel_days)
  examples:
    - {given: {mel_days: [2021-12-01, 2021-12-02]}, expect: 2}

- id: winter-whole
  title: A series is whole, or has nothing to do with this winter
  cite: *method
  basis: assumed
  summary: >
    A winter with neither meter data nor any day of the series is not worth a warning. The source
    does not cover gaps, so this is our reading.
  for: winter
  function: whole
  takes: {series: text}
  formula: >
    study.days_listed or days_uncovered(series, season, winter_months) == 0
    or (not metered and days_uncovered(series, season, winter_months) == days_in(season, winter_months))
  examples:
    - {given: *listed, expect: true}
    - {given: {<<: *ranked, metered: yes}, engine: {days_uncovered: 0}, expect: true}
    - {given: {<<: *ranked, metered: yes}, engine: {days_uncovered: 120, days_in: 120}, expect: false}
    - {given: {<<: *ranked, metered: no}, engine: {days_uncovered: 120, days_in: 120}, expect: true}
    - {given: {<<: *ranked, metered: no}, engine: {days_uncovered: 61, days_in: 120}, expect: false}

- id: demand-whole
  title: Demand is known for every day of the winter
  cite: *method
  basis: assumed
  summary: A day with any gap has no peak. The source does not cover gaps, so this is our reading.
  for: winter
  when: study.has_demand
  require: whole('demand')
  severity: query
  message: >
    Demand is missing or incomplete on {days_uncovered('demand', season, winter_months)} of the
    {days_in(season, winter_months)} days of winter {season}, so
    {'those days are' if covered('demand') else 'the winter is'} left out.
  examples:
    - {given: {study.has_demand: yes, study.days_listed: no, metered: yes}, engine: {days_uncovered: 61}, expect: query}
