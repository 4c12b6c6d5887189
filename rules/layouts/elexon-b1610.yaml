title: Elexon Insights, output of each unit (B1610), in MWh
columns: {BmUnit: unit_id, SettlementDate: settlement_date, SettlementPeriod: settlement_period, Quantity: output_mwh}
optional: {NationalGridBmUnitId: other_id}
also: [HalfHourEndTime]
