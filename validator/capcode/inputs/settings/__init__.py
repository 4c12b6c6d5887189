"""The files in which whoever runs a check says how: defaults, waivers, rounds and decisions."""
