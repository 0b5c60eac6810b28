"""Standard chains of steps, from input files to advice, that a stock's assessment includes."""
