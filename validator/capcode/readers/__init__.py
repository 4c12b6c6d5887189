"""Files to located cells, and cells to typed records, tables and time series."""
