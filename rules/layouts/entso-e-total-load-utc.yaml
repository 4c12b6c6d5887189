title: ENTSO-E Transparency Platform, total load in UTC
columns: {Time (UTC): timestamp, Actual Total Load*: demand_mw}
area: Actual Total Load*
time_zone: UTC
timestamp_format: "%d.%m.%Y %H:%M"
