"""The gap tagger and the features that it sees."""
