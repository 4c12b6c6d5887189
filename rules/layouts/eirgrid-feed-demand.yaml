title: EirGrid Smart Grid Dashboard, feed of demand
header: [time, quantity, region, value]
columns: {time: timestamp, value: demand_mw}
must: {quantity: SYSTEM_DEMAND}
area: region
