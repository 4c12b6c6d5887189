# Defaults that belong to no one pack.
pack: sem
lole_standard_h: 8 # for `capcode adequacy`; the SEM standard, from the de-rating consultation
settlement_time_zone: Europe/London # decides which days have 46 or 50 settlement periods

# Screening time series. These are assumed, and were tried on real years from five systems.
longest_gap_h: 1 # a longer gap is filled only when asked
most_filled_share: 0.005
spike_ratio: 1.5 # over the median of the window on each side, and over that time a day away
apart_ratio: 1.25 # over every lower reading of the series, which no real level is
measured_levels: 100 # a series with fewer different readings is made up, and may do anything
spike_window_h: 3
wind_draw_share: 0.1 # of its peak: the most that idle turbines may draw
missing_year_days: 364 # a gap this long is a year that was not given
whole_year_days: 362 # a year, but for part days at its ends
off_step_share: 0.25 # of meter readings; with more off the half hour, the file has another step
calm_h: 72 # longer than wind is ever nothing at all
spike_matters_share: 0.8 # of the peak; a lower spike cannot move the result, and is only reported
largest_fleet_unit_mw: 2000 # a larger unit of a fleet is queried, since it is likelier to be in kW
highest_outage_rate: 0.5 # a higher rate is queried, since it is likelier to be the availability
largest_unit_mw: 5000 # a unit's reading above this is a code for missing data
capacity_ratio: 2 # and so is a limit above this many times its stated capacity
clock_zones: Europe/London Europe/Brussels Europe/Helsinki America/New_York # tried where no zone is known
