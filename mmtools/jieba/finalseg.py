"""jieba's model of new words has no stand-in, since zh-general finds them as it cuts."""

from typing import NoReturn

from mmtools.stand_ins import not_offered


def __getattr__(name: str) -> NoReturn:
    raise not_offered(__name__, name)
