"""Reading and evaluation by columns: a faster road to the same results, for large files.

Only `bulk` may be imported at the top of a module elsewhere, since the others load numpy.
"""
