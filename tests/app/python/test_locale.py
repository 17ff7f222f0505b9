import subprocess
import zipfile

SCRIPT = """
    import locale, os, warnings
    import gibbsflow as gf
    warnings.simplefilter("ignore")
    for name, mark in (("C", "."), ("de_DE", ",")):
        locale.setlocale(locale.LC_ALL, name)
        assert locale.localeconv()["decimal_point"] == mark
        os.mkdir(name)
        plant = gf.example("single_tank")
        plant.update({"size_grid.refine": 1, "tank.volume": 2500.5, "tank.temperature": "=70.5 + 1.25 * 2"})
        plant.save(f"{name}/plant.json")
        plant.solve().save_report(f"{name}/solve.xlsx")
        plant.sweep({"tank.volume": [1000.5, "2.25 ML"]}, "product.d50", jobs=1, report=f"{name}/sweep.xlsx")
        plant.simulate([0.25], {0.125: {"tank.volume": 2400.5}}, "product.d50", report=f"{name}/course.csv")
        plant.tune({"tank.volume": (100.5, 9000)}, {"tank.residence_time": 4.5}, jobs=1).project.save(f"{name}/t.json")
        vessel = gf.run_vessel(volume=0.5, speed=9.5, cells=18, spin_up=0.5, revolutions=0.5)
        vessel.save_flow(f"{name}/flow.json")
        vessel.save_fields(f"{name}/fields.vti")
"""


def content_of(file):
    """Of a report, whose first part tells the time of writing, only the decimal commas of that part count."""
    if file.suffix == ".xlsx":
        with zipfile.ZipFile(file) as book:
            parts = {name: book.read(name) for name in book.namelist() if name.startswith("xl/")}
        timed = ("xl/worksheets/sheet1.xml", "xl/sharedStrings.xml")
        return {name: part.count(b",") if name in timed else part for name, part in parts.items()}
    return file.read_bytes().count(b",") if file.suffix == ".csv" else file.read_bytes()


def test_a_decimal_comma_changes_no_file(interpreter, folder):
    (folder / "locales").mkdir()
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", folder / "locales" / "de_DE"], check=True)
    interpreter(SCRIPT, LOCPATH=str(folder / "locales"))
    files = sorted((folder / "C").iterdir())
    assert len(files) == 7
    for file in files:
        assert content_of(file) == content_of(folder / "de_DE" / file.name), file.name
