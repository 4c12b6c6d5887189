title: Elexon Insights, actual total load
columns: {SettlementDate: settlement_date, SettlementPeriod: settlement_period, Quantity: demand_mw}
also: [PublishTime, StartTime]
without: [PsrType, BmUnit]
