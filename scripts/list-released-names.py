#!/usr/bin/python3
"""Lists what a release's headers declare, for tests/install/released: list-released-names.py INCLUDE_FOLDER"""
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Node = dict[str, Any]
declared_types: set[str] = set()


def syntax_trees(folder: Path) -> Iterator[Node]:
    headers = sorted(path for top in ("species", "core", "units") for path in (folder / top).rglob("*.hpp"))
    command = ["clang++", "-std=c++20", "-fsyntax-only", f"-I{folder}", "-Xclang", "-ast-dump=json",
               "-Xclang", "-ast-dump-filter=gibbsflow", "-xc++", "-"]
    source = "".join(f'#include "{header}"\n' for header in headers)
    text = subprocess.run(command, input=source, stdout=subprocess.PIPE, text=True, check=True).stdout
    for start in re.finditer(r"^\{", text, re.MULTILINE):
        yield json.JSONDecoder().raw_decode(text, start.start())[0]


def type_of(node: Node, scope: str) -> str:
    """Spelled so that it is understood outside its scope."""
    def qualified(word: re.Match[str]) -> str:
        parts = scope.split("::")[:-1]
        candidates = ("::".join([*parts[:depth], word[0]]) for depth in range(len(parts), 0, -1))
        return next((name for name in candidates if name in declared_types), word[0])

    written = re.sub(r"(?<![\w:])\w+", qualified, node["type"]["qualType"])
    return written.replace("gibbsflow::", "").replace(" &", "&").replace(" *", "*")


def calls_of(node: Node, scope: str, abstract: bool) -> Iterator[str]:
    """One with every argument, and one without those that have defaults."""
    parameters = [part for part in node.get("inner", []) if part["kind"] == "ParmVarDecl"]
    result, _, rest = re.sub(r" noexcept$", "", type_of(node, scope)).partition("(")
    for given in sorted({len(parameters), sum("init" not in part for part in parameters)}):
        arguments = ", ".join(type_of(part, scope) for part in parameters[:given])
        if node["kind"] == "CXXConstructorDecl":
            if not abstract:
                yield f"CONSTRUCTOR({scope[:-2]}, void({arguments}))"
            continue
        signature = f"{result.strip()}({arguments})"
        if node["kind"] == "FunctionDecl" or node.get("storageClass") == "static":
            yield f"FUNCTION({scope}{node['name']}, {signature})"
        else:
            yield f"METHOD({'const ' * rest.endswith(' const')}{scope[:-2]}, {node['name']}, {signature})"


def names_in(parent: Node, scope: str) -> Iterator[str]:
    public = parent.get("tagUsed") != "class"
    for node in parent.get("inner", []):
        kind, name = node["kind"], node.get("name", "")
        if kind == "AccessSpecDecl":
            public = node["access"] == "public"
        if kind in ("CXXRecordDecl", "EnumDecl", "TypeAliasDecl") and not node.get("isImplicit"):
            declared_types.add(scope + name)
        if not public or not name or node.get("isImplicit") or node.get("explicitlyDeleted"):
            continue
        if kind == "NamespaceDecl":
            yield from names_in(node, f"{scope}{name}::")
        elif kind in ("CXXRecordDecl", "EnumDecl") and "inner" in node:
            yield f"TYPE({scope}{name})"
            yield from names_in(node, f"{scope}{name}::")
        elif kind == "TypeAliasDecl":
            yield f"TYPE({scope}{name})"
        elif kind == "FieldDecl":
            yield f"FIELD({scope[:-2]}, {name}, {type_of(node, scope)})"
        elif kind in ("VarDecl", "EnumConstantDecl"):
            yield f"CONSTANT({scope}{name})"
        elif kind in ("FunctionDecl", "CXXMethodDecl", "CXXConstructorDecl"):
            yield from calls_of(node, scope, parent.get("definitionData", {}).get("isAbstract", False))


if __name__ == "__main__":
    for tree in syntax_trees(Path(sys.argv[1]).resolve()):
        if tree["kind"] == "NamespaceDecl" and tree["name"] == "gibbsflow":
            sys.stdout.writelines(line + "\n" for line in names_in(tree, ""))
