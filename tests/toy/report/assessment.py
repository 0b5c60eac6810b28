from caleta import Assessment, Column, Schema, step

LANDINGS = Schema("landings.csv", [Column("port", "text"), Column("catch_t", at_least=0)], key=["port"])
assessment = Assessment(headline=["advice.quota_t"])


@step
def landings(run):
    return run.table(LANDINGS).set_index("port")["catch_t"]


@assessment.results("landings")
def totals(run):
    return {"landings.total_t": (landings(run).sum(), "t"), "landings.port_t": (landings(run), "t")}


@assessment.results("advice")
def advice(run):
    return {"advice.quota_t": (run["landings.total_t"] * run.parameter("harvest_rate", above=0) * 1, "t")}
