"""Writes THIRD-PARTY-LICENSES.txt, the licences of other people's code in the command and the wheel.

cargo-about finds the licence of each crate. This script adds what it leaves out: the NOTICE files that the Apache
licence asks us to pass on, the licences of the C libraries that some crates bundle, and the notices of ported code.
"""

import argparse
import hashlib
import json
import subprocess
import sys
import tomllib
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
SETTINGS = ROOT / "packaging/about.toml"
NOTICES = ROOT / "THIRD-PARTY-LICENSES.txt"

# For each crate that links a native library, the licence files of the C code that it bundles.
BUNDLED_LICENCES = {
    "libmimalloc-sys": ["c_src/mimalloc/v2/LICENSE", "c_src/mimalloc/v3/LICENSE"],
    # Zstandard offers the BSD licence in this file or the GPL, and we take the former.
    "zstd-sys": ["zstd/LICENSE"],
}

# For each crate with code that was ported under another licence, the source files whose opening comment is its notice.
PORTED_CODE = {
    "faer": [
        "src/linalg/evd/tridiag_evd.rs",
        "src/linalg/svd/bidiag_svd.rs",
        "src/sparse/linalg/amd.rs",
        "src/sparse/linalg/colamd.rs",
    ],
}

INTRODUCTION = """\
The hyperdense command and Python package contain code by other people, whose licences and notices follow. The list
covers all platforms, so one build holds only a part of it. Where a crate offers a choice of licences, the one that
we take is shown. Where no file of a crate was recognised as that licence, the standard text is shown, and any
licence files that the crate has are shown too.

The builds also contain Rust's standard library, copyright The Rust Project Contributors, under the MIT licence. The
source of each crate, including the files under the Mozilla Public License, is in its published package of that version.

packaging/notices.py writes this file with cargo-about. Do not edit it.
"""

Package = dict[str, Any]


def fingerprint_line() -> str:
    """A line that changes with the locked dependencies and with the settings, but not with our own version."""
    locked = tomllib.loads((ROOT / "Cargo.lock").read_text(encoding="utf-8"))["package"]
    inputs = [
        [package["checksum"] for package in locked if "source" in package],
        # A crate that only the tests used may become a part of the product, which Cargo.lock does not show.
        [shipped_dependencies(manifest) for manifest in sorted(ROOT.glob("crates/*/Cargo.toml"))],
        tomllib.loads(SETTINGS.read_text(encoding="utf-8")),
        BUNDLED_LICENCES,
        PORTED_CODE,
    ]
    return f"Fingerprint of the dependencies: {hashlib.sha256(json.dumps(inputs).encode()).hexdigest()}\n"


def shipped_dependencies(manifest: Path) -> list[str]:
    """The names of the crates that a manifest depends on outside its tests, on any platform."""
    content = tomllib.loads(manifest.read_text(encoding="utf-8"))
    tables = [content, *content.get("target", {}).values()]
    return sorted(name for table in tables for name in table.get("dependencies", {}))


def run_cargo_about() -> Any:
    # Offline, the result depends only on the locked packages. They have to be downloaded first.
    subprocess.run(["cargo", "fetch", "--locked"], cwd=ROOT, check=True)
    output = ROOT / "target/licences.json"
    output.parent.mkdir(exist_ok=True)
    options = ["--workspace", "--frozen", "--fail", "--format=json", f"--config={SETTINGS}", f"--output-file={output}"]
    subprocess.run(["cargo", "about", "generate", *options], cwd=ROOT, check=True)
    return json.loads(output.read_text(encoding="utf-8"))


def further_files(package: Package) -> list[str]:
    """The paths, inside a crate's package, of its notices and of the licences of the C code that it bundles."""
    folder = Path(package["manifest_path"]).parent
    bundles_c = package["name"].endswith("-sys") and any(folder.rglob("*.c"))
    if bundles_c and package["name"] not in BUNDLED_LICENCES:
        sys.exit(f"{package['name']} bundles C code. Add its licence files to BUNDLED_LICENCES in {__file__}.")
    notices = [path.name for pattern in ("NOTICE*", "COPYRIGHT*") for path in sorted(folder.glob(pattern))]
    return notices + BUNDLED_LICENCES.get(package["name"], [])


def opening_comment(source: Path) -> str:
    """The comment at the top of a Rust file, without its slashes."""
    lines = []
    for line in source.read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("//"):
            break
        lines.append(line.removeprefix("//").removeprefix("!").removeprefix(" "))
    return "\n".join(lines)


def credit(package: Package, with_authors: bool) -> str:
    authors = [author.split("<")[0].strip() for author in package["authors"]]
    line = f"{package['name']} {package['version']}"
    if with_authors and any(authors):
        line += ", by " + ", ".join(filter(None, authors))
    return line


def notices() -> str:
    found = run_cargo_about()
    # Crates that have the same title and the same text share a section.
    sections: dict[tuple[str, str], set[str]] = defaultdict(set)

    def add(title: str, text: str, package: Package, with_authors: bool = False) -> None:
        # Only our own crates have no source.
        if package["source"] is not None:
            tidy = "\n".join(line.rstrip() for line in text.splitlines()).strip("\n")
            sections[title, tidy].add(credit(package, with_authors))

    for licence in found["licenses"]:
        for user in licence["used_by"]:
            package = user["crate"]
            is_standard_text = licence["source_path"] is None
            # A standard text names no copyright holder, so the crate's authors and its own files go with it.
            add(licence["name"], licence["text"], package, with_authors=is_standard_text)
            if is_standard_text:
                for path in Path(package["manifest_path"]).parent.glob("LICENSE*"):
                    add(f"The file {path.name}", path.read_text(encoding="utf-8"), package)
    for crate in found["crates"]:
        package = crate["package"]
        for name in further_files(package):
            text = (Path(package["manifest_path"]).parent / name).read_text(encoding="utf-8")
            add(f"The file {name}", text, package)
        for name in PORTED_CODE.get(package["name"], []):
            add(f"The notice in {name}", opening_comment(Path(package["manifest_path"]).parent / name), package)

    parts = [INTRODUCTION + fingerprint_line()]
    for (title, text), credits in sorted(sections.items()):
        listed = "".join(f"  {line}\n" for line in sorted(credits))
        parts.append(f"{'=' * 80}\n{title}, for:\n{listed}{'-' * 80}\n{text}\n")
    return "\n".join(parts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="only check that the file is current, without cargo-about")
    if not parser.parse_args().check:
        NOTICES.write_text(notices(), encoding="utf-8", newline="\n")
    elif fingerprint_line() not in NOTICES.read_text(encoding="utf-8"):
        sys.exit(f'{NOTICES.name} is older than the dependencies. "Releasing" in CONTRIBUTING.md says how to renew it.')


if __name__ == "__main__":
    main()
