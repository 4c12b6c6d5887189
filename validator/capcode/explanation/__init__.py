"""How a result came about: traces, worked calculations and headroom."""
