"""The documentation is run, and the stubs are held against the compiled module."""
import ast
import doctest
import inspect
import pathlib
import re

import pytest

import gibbsflow as gf

PACKAGE = pathlib.Path(gf.__file__).parent
PAGE = (pathlib.Path(__file__).parents[3] / "docs" / "scripting.md").read_text()
EXAMPLES = re.findall(r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?", PAGE, re.DOTALL)


@pytest.mark.parametrize("code, output", EXAMPLES, ids=range(len(EXAMPLES)))
def test_the_scripting_page_prints_what_it_says(code, output, capsys):
    exec(code, {})
    assert capsys.readouterr().out.split() == output.split()


def test_the_packages_own_example_runs():
    assert len(EXAMPLES) > 3
    outcome = doctest.testmod(gf)
    assert outcome.attempted > 0 and outcome.failed == 0


def test_every_public_name_has_a_docstring():
    for each in (getattr(gf, name) for name in gf.__all__):
        members = [member for name, member in inspect.getmembers(each) if not name.startswith("_")
                   and (inspect.isfunction(member) or isinstance(member, property))]
        assert [member for member in (each, *members) if not member.__doc__] == []


def test_the_stubs_have_the_compiled_modules_names_and_arguments():
    def compare(nodes, compiled):
        declared = {getattr(node, "name", None) or node.target.id: node for node in nodes
                    if isinstance(node, (ast.ClassDef, ast.FunctionDef, ast.AnnAssign))}
        assert set(declared) - {"__init__"} == {name for name in vars(compiled) if not name.startswith("_")}
        for name, node in declared.items():
            if isinstance(node, ast.ClassDef):
                compare(node.body, getattr(compiled, name))
            elif isinstance(node, ast.FunctionDef):
                arguments = re.findall(r"\b(?:self|arg\d+):", getattr(compiled, name).__doc__)
                assert len(arguments) == len(node.args.posonlyargs + node.args.args), name

    assert (PACKAGE / "py.typed").exists()
    compare(ast.parse((PACKAGE / "_engine.pyi").read_text()).body, gf._engine)
