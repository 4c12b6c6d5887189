"""Reading and evaluation by columns: a faster road to the same results, for large files.

Every module but `bulk` loads numpy, which a small check must not wait for.
"""
