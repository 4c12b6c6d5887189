"""Opening the files, folders and data that a run is given."""
