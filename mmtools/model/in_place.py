"""Compiled MeCab dictionaries as the kernel reads them in place, and where a user's UniDic is."""

import os

from mmtools.errors import Error
from mmtools.kernel.methods.lattice.dic_file import DicFile
from mmtools.kernel.methods.lattice.dictionary import Dictionary
from mmtools.lean import Sequence, import_module
from mmtools.model.mecab_files import (
    Dic,
    damaged_file,
    is_compiled_folder,
    open_classes,
    open_dic,
    open_matrix,
)

SYSTEM, USER, UNKNOWN = range(3)
KINDS = ("a system dictionary", "a user dictionary", "a dictionary of unknown words")
DEBIAN_UNIDIC = "/var/lib/mecab/dic/unidic"


def dic_file(dic: Dic, kind: int, matrix: bytes | memoryview) -> DicFile:
    """If it is of this kind, and was compiled for this matrix."""
    sizes = tuple(memoryview(matrix)[:4].cast("H"))
    if dic.kind != kind:
        raise Error(f"{dic.path}: this is not {KINDS[kind]}; check the path")
    if dic.codec != "utf-8":
        advice = "compile it with mecab-dict-index -t utf-8"
        raise Error(f"{dic.path}: the dictionary is in {dic.charset}, not UTF-8; {advice}")
    if kind != UNKNOWN and (dic.right_ids, dic.left_ids) != sizes:
        cause = f"it was compiled for {dic.right_ids} by {dic.left_ids} ids, not {sizes[0]} by {sizes[1]}"
        raise Error(f"{dic.path}: {cause}; use it with the dictionary that it was made for")
    return DicFile(dic.units, dic.tokens, dic.features, damaged_file(dic.path))


def dictionary_in(folder: str, user_dics: Sequence[Dic] = ()) -> Dictionary:
    """A fault deeper in a file is reported when the search comes to it."""
    system, unknown = (open_dic(os.path.join(folder, name)) for name in ("sys.dic", "unk.dic"))
    matrix, (categories, classes) = open_matrix(folder), open_classes(folder)
    kinds = [(system, SYSTEM), *((dic, USER) for dic in user_dics), (unknown, UNKNOWN)]
    if not system.tokens:
        raise damaged_file(system.path, "the dictionary has no words")
    files = [dic_file(dic, kind, matrix) for dic, kind in kinds]
    return Dictionary(matrix, classes, files=files, categories=categories)


def unidic_from_pip() -> str | None:
    """The package unidic is empty until its dictionary is downloaded."""
    for package in ("unidic", "unidic_lite"):
        try:
            folder: str = import_module(package).DICDIR
        except ImportError:
            continue
        if is_compiled_folder(folder):
            return folder
    return None


def installed_unidic() -> str:
    """Its folder."""
    if named := os.environ.get("MM_UNIDIC"):
        if not is_compiled_folder(named):
            raise Error(f"$MM_UNIDIC: {named} has no sys.dic; name the folder of a compiled UniDic")
        return named
    if folder := unidic_from_pip() or (is_compiled_folder(DEBIAN_UNIDIC) and DEBIAN_UNIDIC):
        return folder
    ways = (
        "pip install unidic-lite (or unidic), or apt install unidic-mecab, or name its folder in $MM_UNIDIC"
    )
    raise Error(f"UniDic's tags need the dictionary itself, and none is installed; {ways}")
