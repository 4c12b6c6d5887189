title: ENTSO-E Transparency Platform, total load by market time unit, in UTC
columns: {MTU (UTC): timestamp, Actual Total Load*: demand_mw}
area: Area
time_zone: UTC
timestamp_format: "%d/%m/%Y %H:%M"
