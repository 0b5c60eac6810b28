"""What the chains that follow Chile's fisheries law share."""

ZONES = {0: "collapsed", 1: "over-exploited", 2: "fully exploited", 3: "under-exploited"}
RISKS_PCT = (10, 20, 30, 40, 50)
