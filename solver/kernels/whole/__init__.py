"""Searches for any shop and either objective."""
