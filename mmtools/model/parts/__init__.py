"""The text sources other than lexicons, each with the compiler of its sections."""
