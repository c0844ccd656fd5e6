import pytest
from hypothesis import given
from hypothesis import strategies as st

from mmtools.kernel.core.front_coding import front_coded, front_decoded

LINES = st.lists(st.lists(st.sampled_from([b"a", b"b", b"a" * 10, b"a" * 300]), max_size=4).map(b"".join))


@given(LINES)
def test_lines_come_back_whole(lines):
    text = b"".join(line + b"\n" for line in lines)
    assert front_decoded(front_coded(text)) == text


@pytest.mark.parametrize("damaged", [b"\0", b"\0ab", b"\1a\n", b"\0a\n\3b\n"])
def test_damage_is_an_error(damaged):
    with pytest.raises(ValueError, match="a line"):
        front_decoded(damaged)
