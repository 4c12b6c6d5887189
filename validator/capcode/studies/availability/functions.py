"""What the availability engine offers to a study's rules. Each is a method of the engine."""

from capcode.language.functions import register, signature
from capcode.language.types import LIST, MW, NUMBER, TEXT

_WINDOW = (TEXT, TEXT, LIST, NUMBER, NUMBER)

# fmt: off
register(
    "availability",
    signature("days_uncovered(series, season, months)",
              "Days of these months for which `demand` or `prices` has no complete day.",
              NUMBER, TEXT, TEXT, LIST),
    signature("top_days(series, season, months, share, window_months, weekdays)",
              "Days in the window whose peak is in the top `share` of the peaks of `months`.",
              LIST, TEXT, TEXT, LIST, NUMBER, LIST, LIST),
    signature("listed_days(season)", "The days that the study lists.", LIST, TEXT),
    signature("periods_read(unit, quantity, season, months)",
              "Periods with a reading of `output_mw` or `mel_mw`.", NUMBER, TEXT, TEXT, TEXT, LIST),
    signature("days_in(season, months)", "Days in these months.",
              NUMBER, TEXT, LIST),
    signature("periods_in(season, months)",
              "Settlement periods in these months.", NUMBER, TEXT, LIST),
    signature("unit_percentile(unit, quantity, season, months, share)",
              "A percentile of the unit's readings.", MW, TEXT, TEXT, TEXT, LIST, NUMBER),
    signature("unit_mean(unit, quantity, days, first, last)",
              "The mean reading in these periods of these days.", MW, *_WINDOW),
    signature("days_read(unit, quantity, days, first, last)",
              "Days with any reading in these periods.", NUMBER, *_WINDOW),
    signature("periods_unread(unit, quantity, days, first, last)",
              "How many of these periods have no reading.", NUMBER, *_WINDOW),
    signature("days_running(unit, quantity, days, first, last)",
              "Days with a reading above zero in these periods.", NUMBER, *_WINDOW),
    signature("days_idle(unit, quantity, days, first, last)",
              "Days on which all these periods were read and none is above zero.", NUMBER,
              *_WINDOW),
)
# fmt: on
