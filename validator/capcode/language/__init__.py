"""The formula language: parse, check, compile, and show the working."""
