"""One page with what was understood of a file, what was left out, and what could go either way."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QFormLayout, QFrame, QScrollArea, QVBoxLayout

from hga_desktop.panels.answers.shop_facts import shop_facts
from hga_desktop.project.contents import OpenInstance
from hga_desktop.project.project import Project
from hga_desktop.widgets.parts import boxed, button, column, flowing_label, label, row
from hga_desktop.widgets.question_box import QuestionBox
from solver.model import MessageKind

_HOW_TO_MEND = "Was a table or a column left out, or taken for something else?"


class Overview(QScrollArea):
    answered = Signal(str, str)  # a question's key, and a choice's value

    def __init__(self, project: Project, solve: QAction, mend: QAction) -> None:
        super().__init__()
        self._project, self._solve, self._mend = project, solve, mend
        self.setAccessibleName("What was understood")
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        project.contents_changed.connect(self._refresh)
        project.view_changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        shop = self._project.shop
        if shop is None or not self.isVisible():
            return
        position = self.verticalScrollBar().value()
        if old := self.takeWidget():
            old.deleteLater()  # its own button may have led here
        start = button("Solve", self._solve.trigger, primary=True)
        source = shop.origin.name if shop.origin else shop.instance.name
        top = row(start)
        top.insertWidget(0, flowing_label(f"What was understood of {source}", "heading"), 1)
        page = column(top, _facts(shop), margin=16)
        page.setSpacing(10)
        self._add_questions(page, shop)
        current = shop.current_notices(shop.understanding.notices)
        notices = [each for each in current if each.kind is not MessageKind.QUESTION]
        for title, is_doubt in (
            ("Doubts that you have accepted", True),
            ("Assumed or left out", False),
        ):
            if lines := [f"• {each}" for each in notices if bool(each.doubt) == is_doubt]:
                page.addSpacing(8)
                page.addWidget(label(title, "heading"))
                page.addWidget(flowing_label("\n".join(lines)))
        if shop.origin and not shop.understanding.is_benchmark:
            page.addSpacing(8)
            page.addWidget(flowing_label(_HOW_TO_MEND, "muted"))
            page.addLayout(row(button("Import Tables…", self._mend.trigger), None))
        page.addStretch(1)
        self.setWidget(boxed(page))
        self.verticalScrollBar().setValue(position)

    def _add_questions(self, page: QVBoxLayout, shop: OpenInstance) -> None:
        if shop.understanding.questions:
            page.addSpacing(8)
            page.addWidget(label("This could go either way", "heading"))
        for question in shop.understanding.questions:
            box = QuestionBox(question)
            box.answered.connect(partial(self.answered.emit, question.key))
            page.addWidget(box)


def _facts(shop: OpenInstance) -> QFormLayout:
    form = QFormLayout()
    form.setHorizontalSpacing(18)
    form.setLabelAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for name, text in shop_facts(shop.instance, shop.order_notes(shop.instance)).items():
        form.addRow(label(name, "muted"), flowing_label(text))
    return form
