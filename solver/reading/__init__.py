"""Files in and out. Formats are told by content; what is ambiguous is refused, never guessed."""
