"""Fast paths for the plain job shop and the makespan."""
