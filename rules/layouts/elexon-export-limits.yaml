title: Elexon Insights, Maximum Export Limits as timed segments
columns: {BmUnit: unit_id, TimeFrom: timestamp, TimeTo: ends, LevelFrom: mel_mw, LevelTo: end_level, NotificationSequence: sequence}
optional: {NationalGridBmUnit: other_id}
must: {Dataset: MELS}
