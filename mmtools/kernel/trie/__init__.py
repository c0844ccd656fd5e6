"""The double-array trie, its builder, and the searches for the longest match and for all matches."""
