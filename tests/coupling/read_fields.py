"""Opens the last frame of a .pvd with VTK's own reader, and prints what it holds."""
import sys
from pathlib import Path
from xml.etree import ElementTree

from vtkmodules.vtkCommonDataModel import vtkGenericCell
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader


def worst_node_offset(grid):
    """How far a node is from where its vertices put it, in cell sizes: large if out of order."""
    worst, cell = 0.0, vtkGenericCell()
    for index in range(grid.GetNumberOfCells()):
        grid.GetCell(index, cell)
        if cell.GetNumberOfPoints() != 27:
            continue
        places = cell.GetParametricCoords()
        points = [cell.GetPoints().GetPoint(i) for i in range(27)]
        for node in range(8, 27):
            expected = [0.0, 0.0, 0.0]
            for vertex in range(8):
                weight = 1.0
                for axis in range(3):
                    weight *= 1 - abs(places[3 * node + axis] - places[3 * vertex + axis])
                expected = [a + weight * b for a, b in zip(expected, points[vertex])]
            offset = sum((a - b) ** 2 for a, b in zip(expected, points[node]))
            worst = max(worst, (offset / cell.GetLength2()) ** 0.5)
    return worst


series = Path(sys.argv[1])
frames = ElementTree.parse(series).findall(".//DataSet")
last = series.parent / frames[-1].get("file")
is_parallel = last.suffix == ".pvtu"
reader = vtkXMLPUnstructuredGridReader() if is_parallel else vtkXMLUnstructuredGridReader()
reader.SetFileName(str(last))
reader.Update()
grid = reader.GetOutput()
print("time", frames[-1].get("timestep"))
print("cells", grid.GetNumberOfCells())
print("nodes in order", worst_node_offset(grid) < 0.03)
print("top", f"{grid.GetBounds()[5]:.4g}")
for data in (grid.GetPointData(), grid.GetCellData()):
    for index in range(data.GetNumberOfArrays()):
        array = data.GetArray(index)
        low, high = array.GetRange()
        print(array.GetName(), array.GetNumberOfComponents(), f"{low:.4g} {high:.4g}")
