title: Annual Load Factors from half-hourly metering
summary: Each station's generation and demand are summed from its meter data, and the usual rules apply.
engine: metering
options:
  generation: generation_mwh
  demand: demand_mwh
  year: year
  peak: peak_metered_mw
  year_starts: april # assumed: the source does not define the year
