"""The Gantt chart: one painter serves the window and every export."""
