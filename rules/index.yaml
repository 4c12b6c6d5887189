# Defaults that belong to no one pack.
pack: sem
lole_standard_h: 8 # for `capcode adequacy`; the SEM standard, from the de-rating consultation
settlement_time_zone: Europe/London # decides which days have 46 or 50 settlement periods
