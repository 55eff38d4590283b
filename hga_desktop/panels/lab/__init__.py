"""The Lab, which shows the paper's algorithm at work."""

from hga_desktop.panels.lab.lab import Lab
from hga_desktop.panels.lab.stage import Stage
