title: RTS-GMLC generators
columns: {GEN UID: unit_id, PMax MW: capacity_mw, FOR: forced_outage_rate}
caution: >-
  its wind, solar and storage count at full capacity; to leave them out, keep the others with
  --where "Unit Type=CT" and so on
