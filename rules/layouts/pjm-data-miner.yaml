title: PJM Data Miner, hourly load (metered)
columns: {datetime_beginning_ept: timestamp, mw: demand_mw}
area: load_area
time_zone: America/New_York
timestamp_format: "%m/%d/%Y %I:%M:%S %p"
