"""Virtual population analysis of catch at age, and its tuning to effort or to abundance indices."""
