"""For pvpython: opens each series as a user would, and prints what its last frame holds."""
import sys

from paraview import simple


def leaf(data):
    while data.IsA("vtkMultiBlockDataSet"):
        data = data.GetBlock(0)
    return data


def arrays(data):
    return [data.GetArray(index) for index in range(data.GetNumberOfArrays())]


def describe(name, reader):
    reader.UpdatePipelineInformation()
    times = list(reader.GetProperty("TimestepValues")) or [0]
    reader.UpdatePipeline(times[-1])
    grid = leaf(reader.GetClientSideObject().GetOutputDataObject(0))
    print("==", name)
    print("times", *(f"{time:.4g}" for time in times))
    print("cells", grid.GetNumberOfCells(), "of types",
          *sorted({grid.GetCellType(i) for i in range(grid.GetNumberOfCells())}))
    print("regions", *(f"{value:g}" for value in grid.GetCellData().GetArray("region").GetRange()))
    for array in arrays(grid.GetFieldData()):
        print("name", array.GetName(), int(array.GetComponent(0, 0)))
    for array in arrays(grid.GetPointData()):
        highest = (array.GetRange(k)[1] for k in range(array.GetNumberOfComponents()))
        print("field", array.GetName(), *(f"{round(value, 6) + 0:.4g}" for value in highest))


for file in sys.argv[1:]:
    if file.endswith(".pvd"):
        describe("PVDReader", simple.PVDReader(FileName=file))
    else:
        describe("XDMFReader", simple.XDMFReader(FileNames=[file]))
        describe("Xdmf3ReaderS", simple.Xdmf3ReaderS(FileName=[file]))
