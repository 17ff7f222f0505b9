import html.parser

import pandas as pd
import pytest
from matplotlib import pyplot

import gibbsflow as gf

NAME = "_<b>$\\x$ & co"


class Page(html.parser.HTMLParser):
    def __init__(self, shown):
        super().__init__()
        self.elements, self.text = set(), ""
        self.feed(shown._repr_html_())

    def handle_starttag(self, tag, attributes):
        self.elements.add(tag)

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def marked(tank):
    tank.title = NAME
    tank.rename("product", NAME)
    tank.rename("tank", "T" + NAME)
    yield tank
    pyplot.close("all")


def test_names_stay_text_in_a_notebook(marked):
    found = marked.tune({f"T{NAME}.volume": (100, 9000)}, {f"T{NAME}.residence_time": 3}, store="<b>.sqlite")
    result = marked.solve()
    marked[f"T{NAME}.<i>"] = 1
    for shown in (marked, result, found):
        page = Page(shown)
        assert NAME in page.text and "table" in page.elements and not page.elements & {"b", "i"}
        assert NAME in repr(shown).replace("\\\\", "\\")
    assert "<i>" in Page(marked).text
    assert f"{result[NAME + '.d50']:.5g}" in Page(result).text
    assert "b" not in Page(gf.RunStore("<b>.sqlite")).elements


def test_an_empty_project_and_one_without_tanks_show(recycle):
    assert "Untitled" in Page(gf.Project()).text
    assert "loop" in Page(recycle.solve()).text


def test_plots_draw_the_results_under_their_names(marked):
    result = marked.solve()
    ax = result.plot()
    sieves = pd.DataFrame({"Size (um)": [10, 20, 40, 80, 160], "Passing (%)": [0, 25, 75, 90, 100]})
    gf.read_size_analysis(sieves).plot(ax)
    model, measured = ax.lines
    assert result[f"{NAME}.passing_{model.get_xdata()[5]:.6f}"] == pytest.approx(model.get_ydata()[5], rel=0.01)
    assert list(measured.get_ydata()) == pytest.approx([0, 25, 75, 90, 100])
    assert len(ax.get_legend().texts) == 2

    profile = result.plot_profile("a_c")
    assert list(profile.lines[0].get_ydata()) == [result[f"T{NAME}.a_c"]]

    course = marked.simulate([0, 1], get=[f"{NAME}.d50", f"{NAME}.d90", f"{NAME}.solids"])
    panels = gf.plot_course(course)
    assert [len(panel.lines) for panel in panels] == [2, 1]
    for drawn in (ax, profile, panels[0]):
        drawn.figure.canvas.draw()  # fails if a name is read as mathematics
