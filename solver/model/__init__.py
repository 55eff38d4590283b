"""Shops, schedules and what can be said about them. Imports no other part of the solver."""
