"""A name becomes public by decision, since it is then promised for ever."""

import ast
import importlib
import json
import sys

from conftest import ROOT

import quartet_nb

PACKAGE = ROOT / "quartet_nb"
PUBLIC = {
    "": """
        from_quartets from_tree from_distances from_blocks Block from_function from_gene_trees
        read read_tree read_trees read_groups as_tree write reconstruct check_witness score fit
        algorithm_1 algorithm_2 algorithm_3 algorithm_4 algorithm_5 laminarize draw
        draw_residuals watch problem worksheet copy_notebooks Playground example_2_1 primates_7
        primates_14 sarich random_tree random_groups measure Result Witness Fit Score Tree
        QuartetSystem Quartet Groups Taxa Family InputError NotCompatible NotLaminarizable
        decide displaying_trees next_question design Decision Conflict
    """,
    "paper.beyond": "placements every_tree answer best_question",
    "paper.bipartite": "confirm algorithm_1 algorithm_2",
    "paper.compatibility": "Solution solve is_compatible",
    "paper.cuts": """
        groups_cut_by span is_cut sides equivalent yields family_displays representative classes
        equivalent_families precedes restrict_family
    """,
    "paper.distances": "Distance of_three_sums of_two_sums quartets_of_distances",
    "paper.full": "is_weak_cut full_family algorithm_5 add_dummy_groups full_laminarize",
    "paper.laminarization": """
        Unknown Equation equations solve_equations splitting laminar_tree laminarize
        certain_splits
    """,
    "paper.multipartite": "maximal joins algorithm_3 algorithm_4",
    "paper.quartets": "path tree_displays questions quartets_of_tree",
    "paper.trees": "side splits cross is_laminar tree_of all_trees",
}
LISTED = {
    f"quartet_nb.{module}".rstrip(".") + f":{name}"
    for module, names in PUBLIC.items()
    for name in names.split()
}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def declared(path):
    """The `__all__` that a module's source has."""
    for node in ast.parse(path.read_text("utf-8")).body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__":
            return ast.literal_eval(node.value)
    return []


def test_the_source_makes_just_the_listed_names_public():
    found = {f"{module}:{name}" for module, path in MODULES.items() for name in declared(path)}
    assert found == LISTED


def test_the_table_of_old_paths_adds_only_what_was_released():
    for module in MODULES.keys() - {"quartet_nb.__main__"}:  # not all come with the package
        importlib.import_module(module)
    released = set()
    for path in (ROOT / "tests" / "released").glob("*/names.json"):
        released |= set(json.loads(path.read_text("utf-8")))
    offered = {
        f"{module_name}:{name}"
        for module_name, module in sys.modules.items()
        if module_name.split(".")[0] == quartet_nb.__name__
        for name in getattr(module, "__all__", [])
    }
    assert offered - released <= LISTED <= offered
