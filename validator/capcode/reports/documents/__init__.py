"""What each kind of result shows, and in what order, before it has a format."""
