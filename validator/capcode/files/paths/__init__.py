"""Which paths may be read, and what files are called on every system."""
