"""What a schedule means: what is late and why, and how full the machines are."""
