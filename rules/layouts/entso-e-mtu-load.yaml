title: ENTSO-E Transparency Platform, total load by market time unit, in Central European Time
columns: {MTU (CET*): timestamp, Actual Total Load*: demand_mw}
area: Area
time_zone: Europe/Brussels
timestamp_format: "%d/%m/%Y %H:%M"
