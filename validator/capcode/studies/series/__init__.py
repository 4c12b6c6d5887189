"""Time series: reading them as publishers give them, and screening their values."""
