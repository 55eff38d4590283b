"""A shop as a file: as the planner's sheets, or in the text formats."""
