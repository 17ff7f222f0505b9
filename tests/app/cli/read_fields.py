"""Reads a file of `gibbsflow vessel --fields` with VTK's own reader, and prints its grid and the sum of each array."""

import sys

from vtkmodules.vtkIOXML import vtkXMLImageDataReader


def main(path: str) -> None:
    reader = vtkXMLImageDataReader()
    reader.SetFileName(path)
    reader.Update()
    image = reader.GetOutput()
    print(f"height\t{image.GetBounds()[5] - image.GetBounds()[4]}")
    data = image.GetPointData()
    for index in range(data.GetNumberOfArrays()):
        array = data.GetArray(index)
        values = [array.GetValue(at) for at in range(array.GetNumberOfValues())]
        print(f"size of {array.GetName()}\t{len(values)}")
        print(f"sum of {array.GetName()}\t{sum(values)}")


if __name__ == "__main__":
    main(sys.argv[1])
