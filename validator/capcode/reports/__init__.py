"""Results to reports. `documents/` says what a result shows; each other module is a format."""
