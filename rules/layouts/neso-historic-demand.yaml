title: NESO, historic demand data
columns: {SETTLEMENT_DATE: settlement_date, SETTLEMENT_PERIOD: settlement_period, ND: demand_mw}
optional: {FORECAST_ACTUAL_INDICATOR: forecast_actual_indicator}
also: [TSD]
