"""The window. It shows, asks and connects; all scheduling is done by `solver`."""

APP_NAME = "HGA Desktop"
