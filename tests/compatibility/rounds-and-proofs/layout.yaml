title: A control room's export
columns: {Zeit: timestamp, Last*: demand_mw}
area: Ort
time_zone: Europe/Berlin
timestamp_format: "%d.%m.%Y %H:%M"
