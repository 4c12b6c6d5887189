title: ENTSO-E Transparency Platform, total load by market time unit, in the clock that was chosen for the download
columns: {MTU: timestamp, Actual Total Load*: demand_mw}
area: Area
timestamp_format: "%d/%m/%Y %H:%M"
