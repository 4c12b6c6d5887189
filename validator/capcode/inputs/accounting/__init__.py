"""The account of what was not read, and the signs that it may have mattered."""
