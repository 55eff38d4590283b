"""The parts of the window. They talk through the project's signals, never to each other."""
