"""The page as static files, with the engine run by Pyodide in the browser."""
