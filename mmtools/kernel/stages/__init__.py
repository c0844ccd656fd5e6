"""The steps that a block goes through between its reader and its writer."""
