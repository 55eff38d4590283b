"""Tables as people keep them: cells, headers, and a reader for each kind of sheet."""
