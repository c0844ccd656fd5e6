from mmtools.kernel.core.block cimport Block
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.trie.trie cimport Trie

cdef int split_removed_words(Block block, Trie removed, Method method) except -1 nogil
