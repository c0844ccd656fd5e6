"""Reading, compiling and writing MeCab dictionaries."""
