"""What the menu commands do, grouped by subject."""
