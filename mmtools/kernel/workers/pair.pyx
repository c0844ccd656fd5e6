"""jieba's pair. As a C type that the garbage collector does not track, it is far quicker to make."""

cimport cython


@cython.no_gc
cdef class pair:
    """pair(word, flag)\n--\n\nA word and its tag. It unpacks into the two."""

    def __init__(self, word, flag):
        self.word, self.flag = word, flag

    def __reduce__(self):
        return type(self), (self.word, self.flag), getattr(self, "__dict__", None)

    def __repr__(self):
        return f"pair({self.word!r}, {self.flag!r})"

    def __str__(self):
        return f"{self.word}/{self.flag}"

    def __iter__(self):
        return iter((self.word, self.flag))

    def __lt__(self, other):
        return self.word < other.word

    def __eq__(self, other):
        return isinstance(other, pair) and tuple(self) == tuple(other)

    def __hash__(self):
        return hash(self.word)

    def encode(self, arg):
        """word/tag in this encoding."""
        return str(self).encode(arg)
