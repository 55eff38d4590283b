"""Where an order is now, what is next and when it will be complete."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from hga_desktop.project.progress import mornings
from hga_desktop.project.project import Project
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.parts import bulleted, column, flowing_label, label, named
from solver.planning import Enquiry, Whereabouts

_TITLES = "Complete", "Due", "Now", "Needs", "Next"
_DATES = 2  # of those


class Enquiries:
    """Keeps an enquiry for as long as it holds, since filling in the day's work takes a while."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._kept: Enquiry | None = None
        for signal in (project.view_changed, project.progressed):
            signal.connect(self._forget)

    def current(self) -> Enquiry | None:
        """Return the enquiry into the shop's plan. A shop without orders has none."""
        project, shop, plan = self._project, self._project.shop, self._project.plan
        if not (shop and plan and (shop.has_orders or plan.instance.on_hold)):
            return None
        is_behind = not project.running and mornings.is_behind_the_floor(project)
        now = mornings.likely_now(project) if is_behind else shop.ledger.now
        if self._kept is None or self._kept.now != now:
            clock = Clock(shop.ledger.asked)
            self._kept = Enquiry(shop.ledger, plan, clock.moment, clock.due, now)
        return self._kept

    def _forget(self) -> None:
        self._kept = None


class OrderCard(QWidget):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project, self._enquiries = project, Enquiries(project)
        self.what, self.remark = flowing_label("", "muted"), flowing_label("", "muted")
        self.values = {title: named(flowing_label(), title) for title in _TITLES}
        self._titles = [label(title, "muted") for title in _TITLES]
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        for at, (title, value) in enumerate(zip(self._titles, self.values.values(), strict=True)):
            grid.addWidget(title, 2 * at, 0, Qt.AlignmentFlag.AlignTop)
            if at < _DATES:
                grid.addWidget(value, 2 * at, 1)
            else:  # a sentence needs the panel's whole width
                grid.addWidget(value, 2 * at + 1, 0, 1, 2)
        self.setLayout(column(self.what, grid, self.remark))

    def show_order(self, order: str) -> Whereabouts | None:
        """Show an order and return its facts. Beside an outdated schedule, the card is hidden."""
        project, enquiry = self._project, self._enquiries.current()
        if not (enquiry and project.shop and project.schedule is project.plan):
            self.hide()
            return None
        found, ledger = enquiry.about(enquiry.order_of(order)), project.shop.ledger
        told = Clock(ledger.asked).moment(ledger.asked.time_of(ledger.now))
        remark = f"This takes the work since {told} as planned." * (enquiry.now != ledger.now)
        for title, value, text in zip(self._titles, self.values.values(), found[2:], strict=True):
            value.setText(bulleted(text.splitlines(), 1))
            title.setVisible(bool(text))
        self.what.setText(found.what)
        self.remark.setText(remark)
        for each in (self.what, *self.values.values(), self.remark):
            each.setVisible(bool(each.text()))
        self.show()
        return found


def in_brief(order: str, found: Whereabouts) -> str:
    """Give an order a headline, and a line for each fact that a caller asks for first."""
    headline = " · ".join(filter(None, [f"{order} is {found.state}", found.what]))
    facts = {"Complete": found.complete, "Now": found.now, "Next": found.next}
    lines = [f"{title}: {'; '.join(text.splitlines())}" for title, text in facts.items() if text]
    return "\n".join([" ".join(headline.split()), *lines])
