tables: consultation-table-2
units:
  - {unit_id: GU_500050, participant_id: PT_500005, technology_class: Pumped Storage, ICE: 0, ICT: 50, max_on_time_total_h: 2, nominated_new_mw: 28}
