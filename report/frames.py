"""Reads the last frame of a field series, from the VTU or HDF5 files that Coldfield writes."""
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from output_directory import Unreadable, reading


@dataclass(frozen=True)
class Shape:
    dimension: int
    xdmf_type: int
    vtk_type: int
    nodes: int
    faces: tuple[tuple[int, ...], ...] = ()  # Corners, then middles of edges, then the centre.


TETRAHEDRON = ((0, 1, 3, 4, 8, 7), (1, 2, 3, 5, 9, 8), (2, 0, 3, 6, 7, 9), (0, 2, 1, 6, 5, 4))
HEXAHEDRON = ((0, 4, 7, 3, 16, 15, 19, 11, 20), (1, 2, 6, 5, 9, 18, 13, 17, 21),
              (0, 1, 5, 4, 8, 17, 12, 16, 22), (3, 7, 6, 2, 19, 14, 18, 10, 23),
              (0, 3, 2, 1, 11, 10, 9, 8, 24), (4, 5, 6, 7, 12, 13, 14, 15, 25))
SHAPES = (Shape(0, 1, 1, 1), Shape(1, 2, 3, 2), Shape(1, 34, 21, 3),
          Shape(2, 4, 5, 3), Shape(2, 36, 22, 6), Shape(2, 5, 9, 4), Shape(2, 35, 28, 9),
          Shape(3, 6, 10, 4, tuple(face[:3] for face in TETRAHEDRON)),
          Shape(3, 38, 24, 10, TETRAHEDRON),
          Shape(3, 9, 12, 8, tuple(face[:4] for face in HEXAHEDRON)),
          Shape(3, 48, 25, 20, tuple(face[:8] for face in HEXAHEDRON)),
          Shape(3, 50, 29, 27, HEXAHEDRON))


@dataclass
class Cells:
    """Of one shape."""
    shape: Shape
    nodes: np.ndarray
    regions: np.ndarray


@dataclass
class Frame:
    time: float
    points: np.ndarray
    blocks: list[Cells]
    fields: dict[str, np.ndarray]  # A row for each point.
    region_names: dict[tuple[int, int], str]  # By physical number and dimension.

    def name_of(self, region: int, dimension: int) -> str:
        return self.region_names.get((region, dimension), str(region))


def blocks_of(types: np.ndarray, starts: np.ndarray, nodes: np.ndarray,
              regions: np.ndarray) -> list[Cells]:
    chosen = [(shape, types == shape.vtk_type) for shape in SHAPES]
    return [Cells(shape, nodes[starts[among, None] + np.arange(shape.nodes)], regions[among])
            for shape, among in chosen if among.any()]


def read_vtu(file: Path, time: float) -> Frame:
    head, _, appended = file.read_bytes().partition(b'<AppendedData encoding="raw">\n_')
    root = ElementTree.fromstring(head + b"</VTKFile>")
    order = "<" if root.attrib["byte_order"] == "LittleEndian" else ">"

    def arrays(parent: str) -> dict[str, np.ndarray]:
        found = {}
        for tag in root.iterfind(f".//{parent}/DataArray"):
            kind = np.dtype(order + np.dtype(tag.attrib["type"].lower()).char)
            offset = int(tag.attrib["offset"])
            length = int(np.frombuffer(appended, order + "u8", 1, offset)[0])
            values = np.frombuffer(appended, kind, length // kind.itemsize, offset + 8)
            found[tag.attrib["Name"]] = values.reshape(-1, int(tag.attrib["NumberOfComponents"]))
        return found

    cells = {name: values.ravel() for name, values in arrays("Cells").items()}
    starts = np.concatenate([[0], cells["offsets"][:-1]])
    blocks = blocks_of(cells["types"], starts, cells["connectivity"],
                       arrays("CellData")["region"].ravel())
    names = {region_key(tag): tag.attrib["Name"] for tag in root.iterfind(".//FieldData/*")}
    return Frame(time, arrays("Points")["Points"], blocks, arrays("PointData"), names)


def region_key(tag: ElementTree.Element) -> tuple[int, int]:
    number, dimension = "".join(tag.itertext()).split()
    return int(number), int(dimension)


def joined(pieces: list[Frame]) -> Frame:
    starts = np.cumsum([0] + [len(piece.points) for piece in pieces])
    blocks = [Cells(cells.shape, cells.nodes + start, cells.regions)
              for piece, start in zip(pieces, starts) for cells in piece.blocks]
    fields = {name: np.concatenate([piece.fields[name] for piece in pieces])
              for name in pieces[0].fields}
    return Frame(pieces[0].time, np.concatenate([piece.points for piece in pieces]), blocks, fields,
                 {key: name for piece in pieces for key, name in piece.region_names.items()})


def read_pvd(series: Path) -> Frame:
    last = ElementTree.parse(series).findall(".//DataSet")[-1]
    file = series.parent / last.attrib["file"]
    files = [file]
    if file.suffix == ".pvtu":
        pieces = ElementTree.parse(file).iter("Piece")
        files = [file.parent / tag.attrib["Source"] for tag in pieces]
    return joined([read_vtu(piece, float(last.attrib["timestep"])) for piece in files])


def read_xdmf(series: Path) -> Frame:
    try:
        import h5py
    except ImportError as error:
        raise Unreadable(f"'{series}' needs Python's h5py (Debian's python3-h5py)") from error
    last = ElementTree.parse(series).findall(".//Grid/Grid")[-1]
    source = last.findtext("Geometry/DataItem", "").rpartition(":")[0]
    with h5py.File(series.parent / source, "r") as file:
        points, regions, topology = file["points"][:], file["region"][:], file["cells"][:].ravel()
        fields = {tag.attrib["Name"]: file[tag.attrib["Name"]][:].reshape(len(points), -1)
                  for tag in last.iterfind("Attribute[@Center='Node']")}

    # Each cell is its type and then its nodes; a point and a straight line also count theirs.
    shapes = {shape.xdmf_type: shape for shape in SHAPES}
    types, starts, at = [], [], 0
    while at < len(topology):
        shape = shapes[topology[at]]
        types.append(shape.vtk_type)
        starts.append(at + (2 if shape.xdmf_type <= 2 else 1))
        at = starts[-1] + shape.nodes
    blocks = blocks_of(np.array(types), np.array(starts), topology, regions.ravel())
    names = {region_key(tag): tag.attrib["Name"]
             for tag in last.iterfind("Attribute[@Center='Grid']")}
    return Frame(float(last.findall("Time")[0].attrib["Value"]), points, blocks, fields, names)


def read_last_frame(series: Path) -> Frame:
    with reading(series):
        return read_pvd(series) if series.suffix == ".pvd" else read_xdmf(series)
