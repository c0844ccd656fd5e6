import importlib

from hypothesis import given, settings
from hypothesis import strategies as st

from mmtools.commands import COMMANDS
from mmtools.commands.declaration import parameters_of
from mmtools.commands.parsing import parse_plainly
from mmtools.commands.typer_app import parse_with_typer

VALUES = ["0", "3", "-1", "0.5", "nan", "x", "-", "", "jsonl", "gap", "--merge", "--", "a=b"]


@given(st.sampled_from(sorted(COMMANDS.values())), st.data())
@settings(max_examples=300)
def test_the_quick_parser_reads_a_call_as_typer_does(module, data):
    declaration = importlib.import_module(f"mmtools.commands.{module}").Arguments
    parameters = parameters_of(declaration)
    flags = [flag for parameter in parameters for flag in parameter.option.flags.split()]
    pairs = data.draw(st.lists(st.tuples(st.sampled_from(flags), st.sampled_from(VALUES)), max_size=3))
    argv = [word for pair in pairs for word in data.draw(st.sampled_from([pair, ["=".join(pair)]]))]
    if (quick := parse_plainly(parameters, argv)) is not None:
        defaults = {parameter.name: parameter.default for parameter in parameters}
        assert defaults | quick == defaults | parse_with_typer(declaration, module, argv)
