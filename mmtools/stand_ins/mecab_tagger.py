"""What the taggers of MeCab and fugashi have in common."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NoReturn

from mmtools.stand_ins import not_offered
from mmtools.stand_ins.mecab_analyser import Analyser, Recipe


class BaseTagger:
    """Its pickle holds its options, and whatever a subclass has added."""

    _prefers_pip = True
    _needs_unidic = False

    def _open(self, recipe: Recipe) -> None:
        self._recipe = recipe._replace(folder=recipe.folder or os.getcwd())
        self._analyser = Analyser(recipe, self._prefers_pip, self._needs_unidic)
        self._nodes = self._analyser.node_pool(self._wrapping())

    def _wrapping(self) -> Callable[[str], Any] | None:
        return None

    def __getstate__(self) -> dict[str, Any]:
        others = {name: value for name, value in vars(self).items() if name not in ("_analyser", "_nodes")}
        return others | {"_recipe": self._recipe._asdict(), "_stamps": self._analyser.stamps}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._open(Recipe(**state["_recipe"]))

    if not TYPE_CHECKING:  # a checker should go on refusing other names

        def __getattr__(self, name: str) -> NoReturn:
            raise not_offered(type(self).__name__, name)
