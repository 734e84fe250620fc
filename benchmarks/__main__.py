"""Runs the benchmarks, prints their tables, and saves them with a picture of the growth."""

import argparse
import json
import os
import platform
import re
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any

from matplotlib.ticker import NullFormatter

from benchmarks import accuracy, cliffs, files, large, measured, peers, speed, support
from quartet_nb.pictures.canvas import Picture


def hardware(*packages: str) -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", *packages))
    processor = model[1] if model else platform.machine()
    system = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {os.cpu_count()} cores, {system}, {libraries}"


def markdown(table: speed.Table) -> str:
    header, *rows = table
    return "\n".join(
        "| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows]
    )


def draw_growth(series: dict[str, list[float]]) -> Picture:
    picture, taxa = Picture(5.5, 3.6), series.pop("taxa")
    ax = picture.figure.subplots()
    for (name, times), style in zip(series.items(), ("o-", "s--", "^:"), strict=True):
        ax.loglog(taxa, times, style, label=name)
    ax.set(xlabel="taxa", ylabel="seconds")
    ax.set_xticks(taxa, [f"{n:,}" for n in taxa])
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.legend(frameon=False)
    return picture


def speed_results(args: argparse.Namespace) -> Iterator[tuple[str, Any]]:
    taxa = 400 if args.quick else 4000
    yield "hardware", hardware("anjl", "scikit-bio")
    yield "ratios", markdown(speed.ratios(taxa))
    yield "cliffs", markdown(cliffs.cliffs(taxa // 4))
    yield "scaling", markdown(speed.scaling(taxa))
    yield (
        "real tree",
        markdown(speed.real_tree(args.tree) if args.tree else [["no --tree was given"]]),
    )
    yield "files", markdown(files.distances(taxa // 2))
    yield "listed", markdown(files.listed(20 if args.quick else 100))
    yield "questions", markdown(speed.questions(12 if args.quick else 40))
    draw_growth(speed.growth(taxa)).save(args.out / "growth.png")


def blanks_results(args: argparse.Namespace) -> Iterator[tuple[str, Any]]:
    yield "fit hardware", f"{hardware('scipy')}, ape {peers.ape_version() or 'not installed'}"
    yield "fit blanks", markdown(accuracy.blanks(1 if args.quick else 40))


def blocks_results(args: argparse.Namespace) -> Iterator[tuple[str, Any]]:
    yield "fit sequences", markdown(accuracy.sequence_blocks(1 if args.quick else 40))
    yield "fit distances", markdown(accuracy.noisy_blocks(1 if args.quick else 16))
    yield "calibration", (points := accuracy.calibration(1 if args.quick else 100))
    yield "fit support", markdown(accuracy.calibration_table(points))


def quartets_results(args: argparse.Namespace) -> Iterator[tuple[str, Any]]:
    yield "fit quartets", markdown(accuracy.quartets(1 if args.quick else 16))
    yield "fit times", markdown(accuracy.fit_times([20] if args.quick else [50, 100, 200, 500]))


def measured_results(args: argparse.Namespace) -> Iterator[tuple[str, Any]]:
    if args.data is None:
        print("the real measurements are left out: no --data was given\n")
        return
    some, many = (3, 6) if args.quick else (24, 48)
    yield "fit genes", markdown(measured.gene_blocks(args.data, args.release, many))
    yield "fit gene support", markdown(measured.gene_support(args.data, many))
    yield "fit overlaps", markdown(measured.overlapping_genes(args.data, some))
    yield "fit spoilt", markdown(measured.spoilt_cells(args.data, some))
    yield "fit titres", markdown(measured.serotypes(args.data, args.release))


def gaps_results(args: argparse.Namespace) -> Iterator[tuple[str, Any]]:
    inputs = 4 if args.quick else 200
    yield "fit exact gaps", markdown(support.exact(inputs))
    yield "fit noisy gaps", markdown(support.noisy(inputs, args.data))
    yield "fit random", markdown(support.random_numbers(inputs))


def bme_results(args: argparse.Namespace) -> Iterator[tuple[str, Any]]:
    yield "fit bme", markdown(large.beside_bme(*((120, 1) if args.quick else (1000, 3))))


def bionjs_results(args: argparse.Namespace) -> Iterator[tuple[str, Any]]:
    yield "fit bionjs", markdown(large.beside_bionjs(120 if args.quick else 1000))


def growth_results(args: argparse.Namespace) -> Iterator[tuple[str, Any]]:
    sizes = ([120], [200]) if args.quick else ([1000, 3000, 5000], [1000, 10_000])
    yield "fit growth", markdown(large.growth(*sizes))


def browser_results(args: argparse.Namespace) -> Iterator[tuple[str, Any]]:
    if not (args.site / "python").is_dir():
        print("the browser is left out: build the site first, with ./dev site\n")
        return
    from benchmarks import browser  # which needs the tools of the site

    version, times, sizes = browser.measure(args.site, 1 if args.quick else 5)
    yield "browser hardware", f"{hardware()}, Chromium {version}"
    yield "browser times", markdown(times)
    yield "browser bytes", markdown(sizes)


PARTS = {
    "speed": speed_results,
    "browser": browser_results,
    "fit-blanks": blanks_results,
    "fit-blocks": blocks_results,
    "fit-quartets": quartets_results,
    "fit-measured": measured_results,
    "fit-gaps": gaps_results,
    "fit-bme": bme_results,
    "fit-bionjs": bionjs_results,
    "fit-growth": growth_results,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument(
        "--only", nargs="+", choices=list(PARTS), help="keep the saved results of the other parts"
    )
    parser.add_argument("--quick", action="store_true", help="small sizes, to see that all runs")
    parser.add_argument("--tree", type=Path, help="also round-trip this tree file in 4 groups")
    parser.add_argument("--data", type=Path, help="the folder of real genes and titres")
    parser.add_argument("--release", type=Path, help="a checkout of 3f59e57, to fit beside")
    parser.add_argument("--site", type=Path, default=Path("_docs"), help="the built site")
    parser.add_argument("--out", type=Path, default=Path("_bench"), help="folder for the results")
    args = parser.parse_args()
    args.out.mkdir(parents=True, exist_ok=True)
    saved = args.out / "benchmarks.json"
    results = json.loads(saved.read_text("utf-8")) if args.only and saved.exists() else {}
    for part in args.only or PARTS:
        for name, result in PARTS[part](args):
            results[name] = result
            if isinstance(result, str):
                print(f"{name}\n\n{result}\n", flush=True)
    saved.write_text(json.dumps(results, indent=1, ensure_ascii=False) + "\n", "utf-8")


main()
