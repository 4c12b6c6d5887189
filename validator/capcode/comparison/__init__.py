"""What differs between two rule sets: on records, in their text, and over a range."""
