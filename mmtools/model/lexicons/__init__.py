"""Reading lexicons and user dictionaries, in our dialect and in those of other tools."""
