"""A plan on paper: the chart, the orders and the work lists, page by page."""
