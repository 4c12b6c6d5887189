title: EirGrid Smart Grid Dashboard, feed of wind
header: [time, quantity, region, value]
columns: {time: timestamp, value: wind_mw}
must: {quantity: WIND_ACTUAL}
area: region
