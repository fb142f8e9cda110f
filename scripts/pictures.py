#!/usr/bin/env -S xvfb-run --auto-servernum pvpython
"""Solves examples, and renders docs/pictures/ from their output with ParaView.

Usage: scripts/setup.sh pictures; scripts/pictures.py [NAME]...      (default: all)
"""
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

from paraview import simple

ROOT = Path(__file__).resolve().parent.parent
SIZE = (560, 420)


@dataclass
class Picture:
    example: str
    physics: str
    field: str
    title: str
    view: Optional[tuple[float, float, float]] = None  # In a plane: its middle, and its height.
    region: str = ""  # Only this one is shown.
    flux: str = ""  # Its level lines are drawn.
    mirrors: str = ""  # The axes along which the meshed part is completed.
    turns: tuple[float, ...] = ()  # The angles about z at which it is repeated.
    settings: tuple[str, ...] = ()


PICTURES = [
    Picture("current_lead", "heat", "T", "T (K)", turns=tuple(range(0, 270, 15)),
            settings=("r1=8.5 mm", "r2=7.5 mm", "r3=6.5 mm")),
    Picture("pancake_coil", "magnetics", "B", "B (T)", (0.0235, 0, 0.009), flux="A*coordsX",
            settings=("Magnetics/End time=0.025",)),
    Picture("rectangular_bulk", "magnetics", "J", "J (A/m²)", region="block", mirrors="xz"),
    Picture("gearless_magnetics", "magnetics", "B", "B (T)", (5.35, 0.8, 0.95), flux="A"),
    Picture("rod", "magnetics", "J", "J (A/m²)", (0.0008, 0, 0.005), region="conductor"),
    Picture("trapped_field_bulk", "magnetics", "B", "B (T)", (0.0035, 0, 0.025), flux="A*coordsX",
            mirrors="x"),
    Picture("transformer", "magnetics", "Q", "Q (W/m³)", (0.052, 0, 0.046), flux="A", mirrors="y"),
    Picture("smes_stress", "elasticity", "von_mises", "Stress (Pa)", (3, 0, 3)),
]


def solve(picture: Picture, output: str) -> Any:
    flags = [word for setting in picture.settings for word in ("--set", setting)]
    # pvpython has started MPI, and the program must not take itself for a part of that job.
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith(("OMPI_", "PMIX_", "ORTE_"))}
    file = ROOT / f"parameter_files/{picture.example}.prm"
    subprocess.run([ROOT / "build/coldfield", "run", file,
                    "--output", output, "--set", "Output/Field frames=1", *flags],
                   check=True, stdout=subprocess.DEVNULL, env=environment)
    series = simple.PVDReader(FileName=f"{output}/{picture.physics}.pvd")
    series.UpdatePipeline()
    return series


def only_region(source: Any, name: str) -> Any:
    number = source.FieldData[name].GetRange(0)[0]
    return simple.Threshold(Input=source, Scalars=["CELLS", "region"], LowerThreshold=number,
                            UpperThreshold=number)


def completed(source: Any, picture: Picture) -> Any:
    for axis in picture.mirrors:
        source = simple.Reflect(Input=source, Plane=axis.upper(), Center=0)
    copies = [simple.Transform(Input=source) for _ in picture.turns]
    for copy, angle in zip(copies, picture.turns):
        copy.Transform.Rotate = [0, 0, angle]
    return simple.AppendDatasets(Input=copies) if copies else source


def add_flux_lines(source: Any, picture: Picture, view: Any) -> None:
    flux = simple.Calculator(Input=source, Function=picture.flux, ResultArrayName="flux")
    flux.UpdatePipeline()
    low, high = flux.PointData["flux"].GetRange()
    levels = [low + (high - low) * (k + 0.5) / 24 for k in range(24)]
    lines = simple.Contour(Input=flux, ContourBy=["POINTS", "flux"], Isosurfaces=levels)
    simple.Show(completed(lines, picture), view, ColorArrayName=["POINTS", ""], Ambient=1,
                Diffuse=0, AmbientColor=[1, 1, 1])


def add_colours(source: Any, picture: Picture, view: Any) -> None:
    shown = simple.Show(completed(source, picture), view)
    simple.ColorBy(shown, ("POINTS", picture.field))
    colours = shown.LookupTable
    array = source.PointData[picture.field]
    low, high = array.GetRange(0 if array.GetNumberOfComponents() == 1 else -1)
    colours.ApplyPreset("Cool to Warm" if low < -0.01 * high else "Viridis (matplotlib)", True)
    colours.RescaleTransferFunction(low, high)
    shown.Ambient, shown.Diffuse = (1, 0) if picture.view else (0.35, 0.75)
    shown.SetScalarBarVisibility(view, True)
    bar = simple.GetScalarBar(colours, view)
    simple.SetProperties(
        bar, Title=picture.title, ComponentTitle="", TitleColor=[0, 0, 0], LabelColor=[0, 0, 0],
        TitleFontSize=15, LabelFontSize=14, ScalarBarLength=0.7, AddRangeLabels=0,
        WindowLocation="Any Location", Position=[0.82, 0.15], DrawBackground=1,
        BackgroundColor=[1, 1, 1, 1], BackgroundPadding=6)


def aim(picture: Picture, view: Any) -> None:
    view.CameraParallelProjection = 1
    if picture.view:
        x, y, height = picture.view
        simple.SetProperties(view, CameraFocalPoint=[x, y, 0], CameraPosition=[x, y, height],
                             CameraViewUp=[0, 1, 0], CameraParallelScale=height / 2)
        return
    simple.SetProperties(view, CameraFocalPoint=[0, 0, 0], CameraPosition=[0.7, -1, 0.6],
                         CameraViewUp=[0, 0, 1])
    view.ResetCamera()
    view.GetActiveCamera().SetWindowCenter(0.18, 0)


def render(picture: Picture) -> None:
    with tempfile.TemporaryDirectory() as output:
        source = solve(picture, output)
        if picture.region:
            source = only_region(source, picture.region)
            source.UpdatePipeline()
        view = simple.CreateRenderView(ViewSize=SIZE, UseColorPaletteForBackground=0,
                                       Background=[1, 1, 1], OrientationAxesVisibility=0)
        add_colours(source, picture, view)
        if picture.flux:
            add_flux_lines(source, picture, view)
        simple.Render(view)
        aim(picture, view)
        simple.SaveScreenshot(str(ROOT / f"docs/pictures/{picture.example}.png"), view,
                              ImageResolution=SIZE, CompressionLevel="9")
        simple.ResetSession()


if __name__ == "__main__":
    for chosen in PICTURES:
        if chosen.example in sys.argv[1:] or not sys.argv[1:]:
            render(chosen)
