"""The Gantt chart, the convergence plot and their legend, for window, picture and paper."""
