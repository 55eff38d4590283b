"""Charts as pictures, on white and at their own size."""
