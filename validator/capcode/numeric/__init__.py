"""Pure calculation: numbers and arrays in, numbers and arrays out."""
