"""Adds the .NET assemblies to the package. Building them takes the .NET SDK and NuGet."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
BRIDGE = HERE / "bridge" / "LockPlugin.Python.csproj"
ASSEMBLIES = Path("lockplugin", "assemblies")
FRAMEWORKS = ["net10.0", "netstandard2.0"]


def build_assemblies(destination: Path) -> None:
    shutil.rmtree(destination, ignore_errors=True)
    if (HERE / "PKG-INFO").exists():
        # A source archive lacks the C# libraries, and carries their assemblies ready built.
        shutil.copytree(HERE / "src" / ASSEMBLIES, destination)
        return
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        raise SystemExit("Building lockplugin needs the .NET 10 SDK, and dotnet is not on PATH. Install it from "
                         "https://dotnet.microsoft.com/download, or install a wheel that was built elsewhere.")
    with tempfile.TemporaryDirectory() as artifacts:
        # A build node that stayed alive would hold pip's pipes open. A newer SDK's warnings must not stop a user.
        subprocess.run([dotnet, "build", str(BRIDGE), "--configuration", "Release", "--artifacts-path", artifacts,
                        "-nodeReuse:false", "-p:RunAnalyzers=false", "-p:TreatWarningsAsErrors=false"],
                       cwd=HERE, check=True)
        for framework in FRAMEWORKS:
            shutil.copytree(Path(artifacts, "bin", BRIDGE.stem, f"release_{framework}"), destination / framework,
                            ignore=shutil.ignore_patterns("*.pdb", "*.xml", "*.deps.json"))
    shutil.copy(HERE.parents[1] / "LICENSE", destination)


class BuildWithAssemblies(build_py):
    def run(self) -> None:
        super().run()
        build_assemblies((HERE / "src" if self.editable_mode else Path(self.build_lib)) / ASSEMBLIES)


class SourceWithAssemblies(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        build_assemblies(Path(base_dir, "src") / ASSEMBLIES)


setup(cmdclass={"build_py": BuildWithAssemblies, "sdist": SourceWithAssemblies})
