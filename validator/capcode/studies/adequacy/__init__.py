"""Loss of load and capacity value, from fleets and demand."""
