method: cusc-metering
units: [{station_id: S, tec_mw: 1}]
metering: metering.csv
absent_is_zero: true
