"""A qualification round: its senders, its decisions and its archive."""
