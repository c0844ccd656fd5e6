"""One line of comma-separated values, as lexicons and features have them."""

import csv


def csv_fields(line: str, delimiter: str = ",") -> list[str]:
    """A line that is no valid CSV is one field."""
    if '"' not in line:
        return line.split(delimiter)
    try:
        return next(csv.reader([line], delimiter=delimiter))
    except csv.Error:
        return [line]
