"""Finds a job or a machine by name."""

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtWidgets import QCompleter, QLineEdit

from hga_desktop.project.project import Focus, Project

MOST_MATCHES = 50


class FindBox(QLineEdit):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self.setAccessibleName("Find a job or machine")
        self.setPlaceholderText("Find job or machine")
        self.setFixedWidth(self.fontMetrics().horizontalAdvance(self.placeholderText()) + 24)
        self._project = project
        self._matches: dict[str, Focus] = {}
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self)
        completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.setCompleter(completer)
        self.textEdited.connect(self._search)
        completer.activated.connect(self._go)
        self.returnPressed.connect(self._go)

    def _search(self) -> None:
        schedule, wanted = self._project.schedule, self.text().strip().casefold()
        exact: dict[str, Focus] = {}
        partial: dict[str, Focus] = {}
        if schedule and wanted:
            names = {
                "job": [job.name for job in schedule.instance.jobs],
                "machine": [machine.name for machine in schedule.instance.machines],
            }
            for kind in names:
                for number, name in enumerate(names[kind]):
                    folded = name.casefold()
                    is_exact = wanted in (folded, kind[0] + folded, f"{kind} {folded}")
                    if is_exact or (wanted in folded and len(partial) < MOST_MATCHES):
                        matches = exact if is_exact else partial
                        matches[f"{kind.capitalize()} {name}"] = Focus(**{kind: number})
        self._matches = exact | partial
        self._names.setStringList(list(self._matches))

    def _go(self) -> None:
        self._search()
        if self._matches:
            self._project.set_focus(next(iter(self._matches.values())))
        elif self.text().strip():
            self._project.notice(f"No job or machine is named like “{self.text()}”.")
