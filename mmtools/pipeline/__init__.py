"""From a Request to the kernel's stages. Every front end comes this way."""
