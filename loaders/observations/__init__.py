"""What every format gives: a validated batch, and the names and units of what is in it."""
