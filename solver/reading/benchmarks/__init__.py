"""Files of numbers, as researchers publish them."""
