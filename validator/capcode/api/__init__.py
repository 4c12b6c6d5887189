"""The commands as functions: open the inputs, choose the rules and tables, and run."""
