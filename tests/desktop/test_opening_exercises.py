"""Opening flow shops, open shops and single machines."""

from PySide6.QtWidgets import QRadioButton

from solver import catalog
from tests.desktop.driver import file_named, press, type_into


def choosing(title):
    def answer(dialog):
        next(b for b in dialog.findChildren(QRadioButton) if b.text().startswith(title)).click()
        press(dialog, "Open")

    return answer


def test_a_matrix_is_asked_about_once_and_reloads_as_answered(app, tmp_path):
    (path := tmp_path / "times.txt").write_text("3 2\n54 79\n83 13\n15 11\n", "utf-8")
    app.menu("File > Open", file_named(path), choosing("An open shop"))
    path.write_text("3 2\n54 79\n83 13\n15 12\n", "utf-8")
    app.menu("File > Reload")
    assert (app.project.shop.instance.kind, app.project.shop.instance.total_duration) == (
        "open",
        256,
    )


def test_a_flow_shop_opens_as_a_job_shop_and_one_press_changes_that(app, tmp_path):
    (path := tmp_path / "flow.csv").write_text("Job,M1,M2\nA,4,1\nB,2,5\n", "utf-8")
    app.menu("File > Open", file_named(path))
    assert app.project.shop.instance.kind == "job"
    press(app.workspace.banner, "Make It a Permutation Shop")
    path.write_text("Job,M1,M2\nA,4,1\nB,2,6\n", "utf-8")
    app.menu("File > Reload")
    shop = app.project.shop.instance
    assert (shop.kind, shop.total_duration) == ("permutation", 13)


def test_the_catalogue_opens_a_single_machine_with_its_optimum(app):
    def choose(dialog):
        type_into(dialog.search, "wt40-125")
        press(dialog, "Open")

    app.menu("File > Catalogue", choose)
    assert app.project.shop.instance == catalog.instance("wt40-125")
    assert app.project.objective == "tardiness"
    assert app.workspace.summary.best_known.value.text() == "104,531"


def test_the_catalogue_is_searched_by_problem(app):
    found = {}

    def search(dialog):
        for words in ("flow", "flow shop", "open shop", "weighted", "single"):
            dialog.search.setText(words)
            found[words] = {name[:2] for name in dialog.table.table.columns[0].values}
        press(dialog, "Cancel")

    app.menu("File > Catalogue", search)
    assert [*found.values()] == [{"tf"}, {"tf"}, {"to"}, {"wt"}, {"wt"}]
