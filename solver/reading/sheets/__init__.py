"""The sheets beside the orders and routings: machines, their hours, and the plan's start."""
