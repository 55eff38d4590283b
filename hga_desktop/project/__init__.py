"""The open work: instances, their runs, what is selected, and how it is saved."""
