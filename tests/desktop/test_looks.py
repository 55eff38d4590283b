"""What must be told apart on the screen, judged by its pixels."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QListWidget,
    QListWidgetItem,
    QRadioButton,
    QStyle,
    QStyleOptionButton,
    QStyleOptionViewItem,
)

from hga_desktop.widgets import theme
from solver import catalog, solve

State, Part = Qt.CheckState, QStyle.SubElement


def contrast(one, other):
    """As WCAG defines it, which asks for 3 in a control's outline."""

    def luminance(colour):
        red, green, blue = (value**2.2 for value in colour.getRgbF()[:3])
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05

    dark, light = sorted(map(luminance, (one, other)))
    return light / dark


def indicator(kind, state):
    """Return a widget, the part of it that shows the indicator, and the indicator's place."""
    if kind is QListWidget:
        view, option = QListWidget(), QStyleOptionViewItem()
        (item := QListWidgetItem("Choice", view)).setCheckState(state)
        view.show()
        option.rect = view.visualItemRect(item)
        option.features = option.ViewItemFeature.HasCheckIndicator
        box = view.style().subElementRect(Part.SE_ItemViewItemCheckIndicator, option, view)
        return view, view.viewport(), box
    button, option = kind("Choice"), QStyleOptionButton()
    button.setChecked(state is State.Checked)
    button.show()
    option.initFrom(button)
    part = Part.SE_CheckBoxIndicator if kind is QCheckBox else Part.SE_RadioButtonIndicator
    return button, button, button.style().subElementRect(part, option, button)


@pytest.mark.parametrize("scheme", ["dark", "light"])
@pytest.mark.parametrize("kind", [QCheckBox, QRadioButton, QListWidget])
def test_a_choice_has_an_outline_whether_it_is_on_or_off(qtbot, kind, scheme):
    theme.apply(scheme)
    for state in (State.Unchecked, State.Checked):
        widget, surface, box = indicator(kind, state)
        qtbot.addWidget(widget)
        image, y = surface.grab().toImage(), box.center().y()
        ground, edge = (image.pixelColor(x, y) for x in (box.right() + 2, box.left()))
        assert contrast(edge, ground) >= 3, state
        if kind is not QRadioButton:
            inside = [image.pixelColor(x, y) for x in range(box.left() + 2, box.right() - 1)]
            has_tick = any(contrast(each, inside[-1]) >= 3 for each in inside)
            assert has_tick == (state is State.Checked)


def test_only_the_critical_path_is_outlined_in_ink(app):
    app.show(schedule := solve(catalog.instance("ft06"), engine="spt").schedule)
    colours = theme.current()

    def outline(operation):
        box = app.gantt.bars.box(app.gantt.view, operation)
        image, x = app.gantt.viewport().grab().toImage(), round(box.left() + 0.3 * box.width())
        edge = {image.pixelColor(x, round(box.top()) + dy).name() for dy in (-1, 0, 1)}
        return edge & {colours.text, colours.accent}

    critical = int((schedule.slack_ticks == 0).argmax())
    app.project.focus_operation(critical + 1)  # the next of the same job
    assert outline(critical) == {colours.accent}
    app.menu("View > Critical Path")
    assert outline(critical) == {colours.text}
