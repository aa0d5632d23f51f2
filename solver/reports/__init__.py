"""A plan or a study as files for people: the workbook, the stop list, GeoJSON and the printed report."""
