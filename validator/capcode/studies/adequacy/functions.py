"""What the adequacy engine offers to a study's rules. Each is a method of the engine."""

from capcode.language.functions import register, signature
from capcode.language.types import DAYS, HOURS, LIST, MW, NUMBER, TEXT

# fmt: off
register(
    "adequacy",
    signature("surplus_without(storage_ids, standard_h, efficiency)",
              "Surplus at a LOLE standard, with these existing storage units removed.",
              MW, LIST, HOURS, NUMBER),
    signature("unit_gain(class, size, standard_h, efficiency)",
              "Surplus gained by adding a unit with no energy limit.", MW, TEXT, MW, HOURS, NUMBER),
    signature("storage_gain(class, size, hours, standard_h, efficiency)",
              "Surplus gained by adding a storage unit.", MW, TEXT, MW, HOURS, HOURS, NUMBER),
    signature("storage_gain_by_days(class, size, hours, standard_days, efficiency)",
              "The same, at a standard in days a year.", MW, TEXT, MW, HOURS, DAYS, NUMBER),
)
# fmt: on
