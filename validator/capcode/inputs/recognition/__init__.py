"""Finding the headers in a sheet, and the field that each column holds."""
