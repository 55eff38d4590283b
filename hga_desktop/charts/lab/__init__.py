"""The Lab's pictures and their words. A *story* is a list of chapters, each with some slides."""
