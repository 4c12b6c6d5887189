"""Joins a study's files and a pack's rules to the numeric engine: a folder for each engine."""

from capcode.studies.adequacy import functions as _adequacy  # noqa: F401
from capcode.studies.availability import functions as _availability  # noqa: F401
