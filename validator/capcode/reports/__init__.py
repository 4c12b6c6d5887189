"""Results to reports. `documents/` has what a result says, and `formats/` how it is written."""
