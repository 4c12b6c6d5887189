"""What happens across a range of inputs or parameters."""
