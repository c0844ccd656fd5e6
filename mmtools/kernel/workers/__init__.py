"""What Python calls to run stages, on blocks of bytes or on strings."""
