"""The cells of .xlsx and .xls workbooks, as Excel shows them."""
