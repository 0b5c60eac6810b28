from caleta.display import Field, Table

from .assessment import landings


def ports(run):
    return Table([Field("Puerto", landings(run).index), Field("Captura", landings(run), unit="t", digits=1)])


def grid(run, rows, columns):
    fields = [Field(f"c{column}", [1e6 + row for row in range(rows)]) for column in range(columns)]
    return Table([Field("Fila", [f"r{row}" for row in range(rows)]), *fields])
