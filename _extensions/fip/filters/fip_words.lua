-- The format's own words, by language.
return {
  es = {
    fig = "Figura", tbl = "Tabla", eq = "ecuación", sec = "sección", chapter = "capítulo", annex = "Anexo",
    contents = "Índice general", figures = "Índice de figuras", tables = "Índice de tablas",
    continued = "continuación", decimal = ",",
    note = "Nota", tip = "Sugerencia", important = "Importante", warning = "Advertencia", caution = "Precaución",
    flagged = "Párrafo por revisar. Ya no se cumple que",
    report = "Informe final", reanalysis = "Reanálisis", draft = "Borrador", simulated = "Datos simulados",
    changed = "Corrida modificada", other_data = "otros datos",
    project = "Proyecto", client = "Requirente", executor = "Unidad ejecutora", team = "Equipo de trabajo",
    date = "Fecha", source = "Fuente de los datos y los métodos",
    months = "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    month_of_year = "%s de %s",
  },
  en = {
    fig = "Figure", tbl = "Table", eq = "equation", sec = "section", chapter = "chapter", annex = "Annex",
    contents = "Contents", figures = "List of figures", tables = "List of tables",
    continued = "continued", decimal = ".",
    note = "Note", tip = "Tip", important = "Important", warning = "Warning", caution = "Caution",
    flagged = "Paragraph to revise. It no longer holds that",
    report = "Final report", reanalysis = "Reanalysis", draft = "Draft", simulated = "Simulated data",
    changed = "Modified run", other_data = "other data",
    project = "Project", client = "Client", executor = "Executing unit", team = "Team",
    date = "Date", source = "Source of data and methods",
    months = "January February March April May June July August September October November December",
    month_of_year = "%s %s",
  },
}
