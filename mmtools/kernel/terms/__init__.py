"""From words to the terms of an index or a count: filters, normal forms, subwords and keywords."""
