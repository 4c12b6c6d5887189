title: ENTSO-E Transparency Platform, total load in Central European Time
columns: {Time (CET*): timestamp, Actual Total Load*: demand_mw}
area: Actual Total Load*
time_zone: Europe/Brussels
timestamp_format: "%d.%m.%Y %H:%M"
