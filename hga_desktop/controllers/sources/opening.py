"""Getting shops into the project: from files, the catalogue, the examples and the clipboard."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QMenu, QWidget

from hga_desktop.controllers.output.saving import Saving
from hga_desktop.controllers.planning.progressing import Progressing
from hga_desktop.controllers.runner import in_background
from hga_desktop.controllers.sources.grouping import of_one_shop, with_newer_files
from hga_desktop.controllers.sources.reading import PASTED, Imported, Interview
from hga_desktop.controllers.sources.reloading import Reloading
from hga_desktop.dialogs.base import Role, ask, choose_files, choose_folder, complain
from hga_desktop.dialogs.chooser import choose_from_catalog, choose_instances
from hga_desktop.dialogs.question import QuestionDialog
from hga_desktop.project.contents import Data, OpenInstance, Run
from hga_desktop.project.origins import Origin, has_several_files
from hga_desktop.project.project import Offer, Project
from hga_desktop.project.saving import file
from hga_desktop.project.sources.kept_mappings import remembered_mappings
from hga_desktop.project.sources.understanding import Understanding
from hga_desktop.project.storage import recent_files, remember_file
from solver import RESOURCES, InputError, Instance, Schedule, catalog
from solver.ledger import Ledger
from solver.model import ShopKind
from solver.reading import (
    AnswerNeeded,
    Reading,
    is_exported_schedule,
    is_progress_file,
    load,
    load_schedule,
)

SHOP_KINDS = (
    "Shops and projects (*.txt *.csv *.tsv *.xlsx *.xlsm *.xlsb *.xls *.ods *.fods *.xml *.html "
    "*.htm *.mht *.mhtml *.json *.fjs *.hga)"
)
FIRST_EXAMPLE, DATED_EXAMPLE, PAPER_EXAMPLE = "Machine shop", "Gearbox works", "Three by three"
EXAMPLES = {
    Path(name).stem: RESOURCES / "examples" / name
    for name in (
        f"{FIRST_EXAMPLE}.csv",
        "Furniture workshop.csv",
        f"{DATED_EXAMPLE}.xlsx",
        f"{PAPER_EXAMPLE}.csv",
    )
}


class Opening:
    def __init__(
        self,
        window: QWidget,
        project: Project,
        saving: Saving,
        reloading: Reloading,
        progressing: Progressing,
    ) -> None:
        self._window, self._project = window, project
        self._saving, self._reloading, self._progressing = saving, reloading, progressing

    def choose_files(self) -> None:
        self.open_paths(choose_files(self._window, "Open", SHOP_KINDS))

    def choose_folder(self) -> None:
        self.open_paths(choose_folder(self._window, "Open Folder"))

    def open_paths(self, paths: Iterable[Path]) -> None:
        for origin in self._origins(self._window, [*paths]):
            self.open_origin(origin)

    def open_origin(self, origin: Origin) -> None:
        path, shop = origin.paths[0], self._project.shop
        if len(origin.paths) > 1 or origin.is_folder:
            self._open_shops(origin)
        elif path.suffix.lower() == ".py":
            how = "To run it as an engine, choose Solve ▸ Your Own Algorithm ▸ Load."
            complain(self._window, f"{path.name} is a program, and no shop.", how)
        elif file.is_project(path):
            self._saving.open_project(path)
            self._progressing.offer_morning()
        elif is_exported_schedule(path) and self._open_beside_its_instance(path):
            return
        elif shop and shop.is_living and is_progress_file(path):
            self._progressing.read_file(path)
        else:
            self._open_shops(origin)

    def read_files(self, parent: QWidget) -> list[Instance]:
        """Asks for files and reads them, without adding them to the project."""
        paths = choose_files(parent, "Add Files", SHOP_KINDS)
        self._project.experiment_files.update(paths)
        found = (Interview(parent, self._project, o).read() for o in self._origins(parent, paths))
        return [instance for each in found if each for instance in each.reading.instances]

    def catalog(self) -> None:
        self._add(choose_from_catalog(self._window))

    def example(self, name: str = FIRST_EXAMPLE) -> None:
        reading = in_background(self._window, "Reading…", partial(load, EXAMPLES[name]))
        self._add(
            [*map(reading.ledger, reading.instances)],
            Understanding.of(reading) if name == DATED_EXAMPLE else None,
        )

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        if not text.strip():
            complain(
                self._window, "There is nothing to paste.", "Copy a table's cells, header included."
            )
        elif found := Interview(self._window, self._project, text).read():
            self._add(
                self._chosen(PASTED, found.reading), found.understanding._replace(questions=())
            )

    def schedule(self) -> None:
        kinds = "Schedules (*.csv *.json *.txt *.sol *.xlsx *.xls *.ods)"
        shop = self._project.shop
        for path in (
            choose_files(self._window, "Open Schedule", kinds, several=False) if shop else ()
        ):
            try:
                self._add_schedule(path, [shop] if shop else [])
            except InputError as error:
                complain(self._window, "The schedule can't be used for this shop.", error)

    def fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for origin in recent_files():
            text = f"{origin.name}  ({origin.paths[0].parent})".replace("&", "&&")
            menu.addAction(text, partial(self.open_origin, origin))
        if menu.isEmpty():
            menu.addAction("No Recent Files").setEnabled(False)

    def fill_examples(self, menu: QMenu) -> None:
        for name in EXAMPLES:
            menu.addAction(f"&{name.title().replace(' By ', ' by ')}", partial(self.example, name))
        menu.addAction("&Benchmark ft10", lambda: self._add([catalog.instance("ft10")]))

    def _origins(self, parent: QWidget, paths: Sequence[Path]) -> list[Origin]:
        """Keep the files of one shop together, and all others apart."""
        together: list[Path] = []
        if len(paths) > 1:
            own = (shop.understanding.mapping for shop in self._project.shops)
            known = [*filter(None, own), *remembered_mappings()]
            together = in_background(parent, "Reading…", partial(of_one_shop, paths, known))
        return [*dict.fromkeys(Origin.of(together if p in together else [p]) for p in paths)]

    def _is_taken_as_news(self, origin: Origin, found: Imported) -> bool:
        """Offer tomorrow's export to the shop that it fits. Return False for a new shop."""
        shop = found.lender or self._shop_with_orders_of(found.reading)
        if not (shop and shop.origin) or self._project.running:
            return False
        if shop.origin == origin:  # a second copy would plan the finished work again
            headline = f"{origin.name} is open already, as the shop “{shop.instance.name}”."
            is_in_use = shop.runs and shop.instance.start
            return bool(is_in_use) and self._offer_update(headline, shop, origin, found)
        alike = "tables" if found.lender else "orders"
        headline = f"{origin.name} has the same {alike} as the shop “{shop.instance.name}”."
        return self._offer_update(headline, shop, origin, found)

    def _is_taken_as_part(self, origin: Origin) -> bool:
        """Offer a newer export of some tables to the shop that has the others too."""
        if self._project.running or origin.is_folder:
            return False
        for shop in self._project.shops_by_likelihood:
            if shop.origin and has_several_files(shop.understanding.stamp):
                find = partial(with_newer_files, shop.origin, origin.paths)
                if newer := in_background(self._window, "Reading…", find):
                    headline = (
                        f"{origin.name} looks like a part of the shop “{shop.instance.name}”."
                    )
                    return self._offer_update(headline, shop, newer)
        return False

    def _offer_update(
        self, headline: str, shop: OpenInstance, origin: Origin, found: Imported | None = None
    ) -> bool:
        """Return False if the user wants a new shop instead."""
        answer = ask(
            self._window,
            headline,
            "If it is a newer export, update the shop: its progress, pins and runs are kept.",
            {
                "&Update the Shop": Role.AcceptRole,
                "Open as a &New Shop": Role.ActionRole,
                "Cancel": Role.RejectRole,
            },
        )
        if answer == "Update the Shop":
            self._reloading.update(shop, origin, found)
        return answer != "Open as a New Shop"

    def _shop_with_orders_of(self, reading: Reading) -> OpenInstance | None:
        """Find a planned shop with dates of whose orders most are in the reading too."""
        if len(reading.instances) > 1:
            return None
        names = {job.name for job in reading.instances[0].jobs}
        for shop in self._project.shops_by_likelihood:
            own = {job.name for job in shop.instance.jobs}
            if (
                shop.origin
                and shop.runs
                and shop.instance.start
                and 2 * len(own & names) > len(own)
            ):
                return shop
        return None

    def _open_shops(self, origin: Origin) -> None:
        if self._is_taken_as_part(origin):
            return
        found = Interview(self._window, self._project, origin).read()
        if found is None or self._is_taken_as_news(origin, found):
            return
        remember_file(*origin.paths)
        reading = found.reading
        chosen = self._chosen(origin.name, reading)
        self._add(chosen, found.understanding, origin)
        if reading.guessed_encoding and len(chosen) == 1 and (shop := self._project.shop):
            choose = partial(self._reloading.choose_encoding, shop, reading.guessed_encoding)
            self._project.notice(
                " ".join(map(str, found.understanding.news())), Offer("Choose Encoding…", choose)
            )

    def _chosen(self, source: str, reading: Reading) -> list[Ledger]:
        shops = reading.instances
        chosen = choose_instances(self._window, source, shops) if len(shops) > 1 else shops
        return [*map(reading.ledger, chosen)]

    def _add(
        self,
        instances: Sequence[Instance | Ledger],
        understanding: Understanding | None = None,
        origin: Origin | None = None,
    ) -> None:
        shops = in_background(
            self._window,
            "Reading…",
            lambda: [OpenInstance.opened(each, origin, understanding) for each in instances],
        )
        for shop in shops:
            self._project.add(shop)
        if shops and shops[-1].needs_overview:
            self._project.opened.emit()
        elif shops and understanding:
            self._tell_of(shops, understanding)

    def _tell_of(self, shops: Sequence[OpenInstance], understanding: Understanding) -> None:
        """Show the reading's notices, and offer the kind that the shops may be meant as."""
        notices, offer = [*map(str, understanding.news())], None
        is_answered = any(each.key == "kind" for each in understanding.questions)
        if not is_answered and (kind := catalog.likely_kind(shops[-1].instance)):
            notices.append(f"It was read as a job shop, and could be {kind.noun}.")
            title = f"Make It {kind.noun.title().replace('A', 'a', 1)}"
            offer = Offer(title, partial(self._change_kind, shops, kind))
        if notices:
            self._project.notice(" ".join(notices), offer)

    def _change_kind(self, shops: Sequence[OpenInstance], kind: ShopKind) -> None:
        for shop in shops:
            is_free = shop in self._project.shops and not (
                self._project.running or shop.data.problem
            )
            if is_free and catalog.likely_kind(shop.instance) is kind:
                data = Data.of(replace(shop.ledger.asked, kind=kind))
                self._project.change_shop("Change Kind of Shop", shop, data)

    def _open_beside_its_instance(self, path: Path) -> bool:
        """Whether an open instance took the schedule. If none does, the file is read as a shop."""
        project = self._project
        try:
            self._add_schedule(path, project.shops_by_likelihood)
        except InputError as error:
            if project.shop:
                answers = {"Open as a New Shop": Role.AcceptRole, "Cancel": Role.RejectRole}
                return (
                    ask(self._window, "The schedule fits no open shop.", str(error), answers)
                    == "Cancel"
                )
            return False
        return True

    def _add_schedule(self, path: Path, shops: Sequence[OpenInstance]) -> None:
        """Under the first instance that it fits, as that stands or as one of its runs has it."""
        errors = []
        for shop in shops:
            like = self._project.run if shop is self._project.shop else None
            for model in [like, None] if like and like.instance is not shop.instance else [None]:
                instance = model.instance if model else shop.instance
                try:
                    if (found := self._read_schedule(path, instance)) is None:
                        return
                except InputError as error:
                    errors.append(error)
                    continue
                run = Run(
                    name=path.name,
                    instance=instance,
                    source=model.source if model else instance,
                    schedule=found[0],
                )
                self._project.add(shop, run)
                if found[1]:
                    self._project.notice(" ".join(map(str, found[1])))
                return
        raise errors[0] if errors else InputError("No shop is open.")

    def _read_schedule(
        self, path: Path, shop: Instance
    ) -> tuple[Schedule, Sequence[object]] | None:
        """Return a schedule and its notices, or None if a question about it is cancelled."""
        read = partial(load_schedule, path, shop)
        try:
            return in_background(self._window, "Reading…", read)
        except AnswerNeeded as error:
            if (answer := QuestionDialog(self._window, path.name, error.question).ask()) is None:
                return None
            answers = {error.question.key: answer}
        return in_background(self._window, "Reading…", partial(read, answers=answers))
