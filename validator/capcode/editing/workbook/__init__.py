"""Writing cells into a workbook's XML. Whatever an edit does not concern keeps its bytes."""
