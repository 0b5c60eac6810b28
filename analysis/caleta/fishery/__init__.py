"""What fleets and surveys observe: selectivity, catch composition, effort."""
