"""The one run loop, which takes a request from its files to its evaluations."""
