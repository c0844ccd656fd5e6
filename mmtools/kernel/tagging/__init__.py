"""Parts of speech, lemmas and readings for words that are already cut."""
