# An invented battery, with a year of half-hourly metering in place of its totals.
method: cusc-metering
units:
  - {station_id: BATTERY-1, tec_mw: 100, dispatchable_demand: yes, year: 2022/23}
metering: metered-battery.csv
absent_is_zero: true
