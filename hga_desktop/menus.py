"""Every command of the window, declared once. Menus, tool bars and the list of shortcuts follow."""

from dataclasses import dataclass

from PySide6.QtGui import QAction, QKeySequence

Keys = QKeySequence.StandardKey


@dataclass(frozen=True)
class Command:
    handler: str  # a method's path from the main window; also the command's name
    text: str
    keys: tuple[str | Keys, ...] = ()
    icon: str = ""
    when: str = ""  # conditions that must all hold; see `actions.conditions`
    only: str = ""  # a condition without which it isn't even shown
    switch: bool | None = None  # for a command that is on or off, its first state
    group: str = ""  # of which one is on, or at most one if none is at first
    role: QAction.MenuRole = QAction.MenuRole.NoRole


@dataclass(frozen=True)
class Menu:
    title: str
    items: tuple["Command | Menu | None", ...] = ()  # None is a separator
    icon: str = ""
    only: str = ""


LAB_EXPORT = Menu(
    "From the &Lab (PNG, SVG, PDF, GIF)",
    (
        Command("exporting.lab_picture", "This &Picture (PNG, SVG, PDF)…", when="lab"),
        Command("exporting.lab_animation", "All Its Steps as an &Animation (GIF)…", when="lab"),
        Command("exporting.copy_lab_picture", "&Copy This Picture", when="lab"),
    ),
    only="lab",
)
EXPORT = Menu(
    "&Export",
    (
        Command(
            "exporting.schedule", "&Schedule (CSV, Excel, JSON)…", ("Ctrl+E",), when="schedule"
        ),
        Command(
            "exporting.gantt", "&Gantt Chart (PNG, SVG, PDF)…", ("Ctrl+Shift+E",), when="schedule"
        ),
        Command("exporting.convergence", "&Convergence Chart (PNG, SVG, PDF)…", when="history"),
        Command("exporting.history", "Convergence &History (CSV, Excel)…", when="history"),
        Command(
            "exporting.progress_sheet",
            "P&rogress Sheet (Excel, CSV)…",
            when="schedule real",
            only="living",
        ),
        Command("exporting.instance", "Sho&p (Excel, CSV, Text)…", when="instance"),
        LAB_EXPORT,
        None,
        Command("exporting.template", "Spreadsheet &Template (Excel, CSV)…"),
    ),
)
COLOURS = Menu(
    "Colou&r Bars By",
    (
        Command("workspace.gantt.colour_by_job", "&Job", switch=True, group="colours"),
        Command(
            "workspace.gantt.colour_by_family",
            "&Family",
            only="families",
            switch=False,
            group="colours",
        ),
        Command(
            "workspace.gantt.colour_by_lateness",
            "&Lateness",
            only="due",
            switch=False,
            group="colours",
        ),
    ),
    "palette-outline",
    only="colourable",
)
RECENT = Menu("Open &Recent")
EXAMPLES = Menu("Open E&xample")
MENUS = (
    Menu(
        "&File",
        (
            Command("instances.new", "&New Shop", (Keys.New,)),
            Command("instances.generate", "Ne&w Random Shop…"),
            Command("saving.new_project", "New &Project", ("Ctrl+Shift+N",)),
            None,
            Command("opening.choose_files", "&Open…", (Keys.Open,), "folder-open-outline"),
            Command("opening.choose_folder", "Open Fol&der…"),
            RECENT,
            Command("opening.catalog", "&Catalogue…", ("Ctrl+L",), "bookshelf"),
            EXAMPLES,
            Command("opening.schedule", "Open Sc&hedule…", when="instance"),
            Command("reloading.reload", "Re&load", ("Ctrl+Shift+R",), when="file idle"),
            Command("reloading.reload_from", "Reload Fro&m…", when="file idle"),
            Command("reloading.mend", "Import &Tables…", ("Ctrl+I",), when="tables idle"),
            Command("progressing.choose_file", "Read Pro&gress…", when="idle", only="living"),
            None,
            Command("saving.save", "&Save Project", (Keys.Save,), when="instance"),
            Command("saving.save_as", "Save Project &As…", ("Ctrl+Shift+S",), when="instance"),
            EXPORT,
            Command(
                "printing.on_paper", "Pr&int…", ("Ctrl+P",), "printer-outline", "schedule real"
            ),
            Command("printing.to_pdf", "Print to PD&F…", ("Ctrl+Shift+P",), when="schedule real"),
            None,
            Command("close", "&Quit", ("Ctrl+Q",), role=QAction.MenuRole.QuitRole),
        ),
    ),
    Menu(
        "&Edit",
        (
            Command("project.undo_stack.undo", "&Undo", (Keys.Undo,), when="undo"),
            Command("project.undo_stack.redo", "&Redo", (Keys.Redo,), when="redo"),
            None,
            Command(
                "exporting.copy_gantt",
                "&Copy Gantt Chart as Image",
                ("Ctrl+Shift+C",),
                when="schedule",
            ),
            Command(
                "exporting.copy_convergence", "Copy Con&vergence Chart as Image", when="history"
            ),
            Command("opening.paste", "&Paste as New Shop", ("Ctrl+Shift+V",)),
            None,
            Command(
                "editing.change_duration", "Change Dura&tion…", ("Alt+Return",), when="movable"
            ),
            Command(
                "editing.move_earlier", "Move Operation &Earlier", ("Alt+Left",), when="movable"
            ),
            Command("editing.move_later", "Move Operation &Later", ("Alt+Right",), when="movable"),
            Command(
                "editing.move_up",
                "Move Operation to Machine &Above",
                ("Alt+Up",),
                when="movable",
                only="alternatives",
            ),
            Command(
                "editing.move_down",
                "Move Operation to Machine &Below",
                ("Alt+Down",),
                when="movable",
                only="alternatives",
            ),
            Menu(
                "Chan&ge Its Load",
                (
                    Command("editing.take_out", "Take &Out of Its Load", when="movable"),
                    Command(
                        "editing.into_earlier_load", "Put into an Earlier Loa&d", when="movable"
                    ),
                    Command("editing.into_later_load", "Put into a Late&r Load", when="movable"),
                ),
                only="loads",
            ),
            Menu(
                "Mar&k Operation As",
                (
                    Command("progressing.mark_done", "&Done", when="movable"),
                    Command("progressing.mark_running", "&Running", when="movable"),
                    Command("progressing.mark_not_begun", "&Not Begun", when="movable"),
                ),
                only="living",
            ),
            Menu(
                "P&in",
                (
                    Command(
                        "pinning.do_next", "Do Ne&xt", ("Ctrl+Shift+X",), when="movable whole idle"
                    ),
                    Command(
                        "pinning.keep_on_machine",
                        "&Keep on This Machine",
                        when="movable idle",
                        only="alternatives",
                    ),
                    Command(
                        "pinning.give_to",
                        "Keep with This &Person",
                        when="movable idle",
                        only="people",
                    ),
                    Command("pinning.not_before", "Not &Before…", when="movable idle"),
                    Command("pinning.keep_list", "Keep Its L&ist Until…", when="machine idle"),
                    None,
                    Command("pinning.unpin", "&Unpin", when="pinned idle"),
                    Command("pinning.unpin_all", "Unpin &All", when="pins idle"),
                    Command("pinning.tell_cost", "What the Pins &Cost", when="pins schedule idle"),
                ),
                only="whole",
            ),
            Command("editing.select_job", "Select Its &Job", when="operation"),
            Command("editing.select_machine", "Select Its Mac&hine", when="operation"),
            Command("workspace.show_find", "&Find Job or Machine", (Keys.Find,), when="schedule"),
            None,
            Command("instances.rename", "Re&name…", ("F2",), when="instance"),
            Command("instances.duplicate", "&Duplicate Shop", ("Ctrl+D",), when="instance"),
            Command("instances.adopt", "Adopt the &What-If…", when="idle", only="what_if"),
            Command("instances.remove_run", "Re&move Run", when="run"),
            Command("instances.remove", "Remove &Shop", ("Ctrl+W",), when="instance"),
        ),
    ),
    Menu(
        "&View",
        (
            Command("workspace.show_schedule", "&Schedule", ("Ctrl+1",), when="instance"),
            Command("workspace.show_instance", "Shop &Editor", ("Ctrl+2",), when="instance"),
            Command("workspace.show_convergence", "Con&vergence", ("Ctrl+3",), when="instance"),
            Command("workspace.show_tables", "Next Ta&ble", ("Ctrl+4",), when="instance"),
            Command(
                "workspace.show_comparison",
                "Compare t&he What-If",
                when="schedule baseline",
                only="what_if",
            ),
            Command("workspace.show_progress", "Pro&gress", ("Ctrl+6",), only="living"),
            Command("workspace.show_material", "Mater&ial", only="stock"),
            Command(
                "workspace.show_late_orders", "Late J&obs", ("Ctrl+5",), when="schedule", only="due"
            ),
            None,
            Command(
                "workspace.gantt.set_by_job",
                "Rows by &Job",
                ("Ctrl+J",),
                "format-list-bulleted",
                switch=False,
                group="rows",
            ),
            Command(
                "workspace.gantt.set_by_person",
                "Ro&ws by Person",
                ("Ctrl+Shift+J",),
                "account-multiple-outline",
                only="staffed",
                switch=False,
                group="rows",
            ),
            Command(
                "workspace.gantt.set_by_tool",
                "Rows b&y Tool",
                only="tools",
                switch=False,
                group="rows",
            ),
            Command(
                "workspace.gantt.set_critical",
                "&Critical Path",
                ("Ctrl+K",),
                "map-marker-path",
                switch=False,
            ),
            Command(
                "workspace.gantt.set_old_positions",
                "Old Positio&ns",
                (),
                "select",
                "replanned",
                switch=False,
            ),
            Command(
                "workspace.gantt.set_all_rows",
                "&All Rows at Once",
                (),
                "arrow-collapse-vertical",
                switch=False,
            ),
            Command(
                "workspace.gantt.set_folded",
                "Fold Closed Ti&me",
                ("Ctrl+Shift+F",),
                "arrow-collapse-horizontal",
                only="closed",
                switch=True,
            ),
            COLOURS,
            Command("workspace.set_legend", "&Legend", switch=True),
            None,
            Command(
                "workspace.gantt.zoom_in",
                "&Zoom In",
                (Keys.ZoomIn, "Ctrl+="),
                "magnify-plus-outline",
                "schedule",
            ),
            Command(
                "workspace.gantt.zoom_out",
                "Zoom O&ut",
                (Keys.ZoomOut,),
                "magnify-minus-outline",
                "schedule",
            ),
            Command(
                "workspace.gantt.fit", "&Fit", ("Ctrl+0",), "fit-to-screen-outline", "schedule"
            ),
            Command(
                "workspace.gantt.show_next_days",
                "Ne&xt Days",
                ("Ctrl+9",),
                "calendar-today-outline",
                "schedule",
                only="dated",
            ),
            None,
            Command("workspace.set_side_panels", "Side &Panels", ("F9",), switch=True),
            Menu(
                "&Theme",
                (
                    Command(
                        "appearance.follow_system", "As the &System", switch=True, group="theme"
                    ),
                    Command("appearance.light", "&Light", switch=False, group="theme"),
                    Command("appearance.dark", "&Dark", switch=False, group="theme"),
                ),
            ),
        ),
    ),
    Menu(
        "&Solve",
        (
            Command("solving.solve", "&Solve", ("F5", "Ctrl+Return"), "play", "instance idle"),
            Command(
                "solving.solve_afresh",
                "Solve &Afresh",
                ("Ctrl+F5",),
                when="worked_to idle",
                only="worked_to",
            ),
            Command("solving.stop", "S&top", ("Shift+F5", "Ctrl+."), "stop", "running"),
            Command(
                "solving.continue_run",
                "&Continue",
                ("F6",),
                "fast-forward-outline",
                "schedule idle",
            ),
            Command("solving.repeat", "Re&peat Run", (), when="result idle"),
            Command("solving.compare", "Compare with the R&ules", when="instance idle"),
            None,
            Command(
                "progressing.begin_replan",
                "&Re-plan…",
                ("Ctrl+R",),
                "calendar-refresh-outline",
                "schedule idle routed",
            ),
            Command(
                "solving.rush_order",
                "Rush &Order…",
                ("Ctrl+Shift+O",),
                when="schedule idle",
                only="due routed",
            ),
            Command(
                "quoting.quote",
                "&Quote a Date…",
                ("Ctrl+Shift+D",),
                when="schedule idle",
                only="due routed",
            ),
            Command("quoting.same_order", "Sa&me Order…", when="file idle", only="living"),
            Command(
                "advising.ask",
                "&What Would Help?",
                ("Ctrl+Shift+H",),
                when="late idle",
                only="late routed",
            ),
            Menu(
                "What Has &Happened",
                (
                    Command(
                        "progressing.breakdown", "&Breakdown…", ("Ctrl+B",), when="living idle"
                    ),
                    Command(
                        "progressing.absence",
                        "&Someone Is Off…",
                        ("Ctrl+U",),
                        when="living idle",
                        only="people",
                    ),
                    None,
                    Command("amending.split", "S&plit…", when="living idle", only="pieces"),
                    Command("amending.rework", "Add a &Rework Step…", when="idle", only="orders"),
                    Command(
                        "amending.make_again", "&Make the Rest Again", when="idle", only="short"
                    ),
                    Command(
                        "amending.accept_short", "Accept &the Shortfall", when="idle", only="short"
                    ),
                    Command("amending.hold", "&Hold…", when="idle", only="orders"),
                    Command("amending.release", "R&elease", when="idle", only="held"),
                    None,
                    Command("progressing.start_now", "&Nothing Yet: Start Now", when="living idle"),
                    Command("progressing.all_as_planned", "&All as Planned", when="told idle"),
                    Command(
                        "progressing.go_by_latest_plan",
                        "Go by the &Latest Plan",
                        when="idle",
                        only="unissued",
                    ),
                    Command(
                        "progressing.clear_finished", "&Clear Finished Orders", when="past idle"
                    ),
                    Command("progressing.forget_past", "&Forget All Progress…", when="past idle"),
                ),
                only="living",
            ),
            Command("progressing.overtime", "O&vertime…", when="idle", only="closed"),
            Command("teaching.open_lab", "&Lab: Watch the Algorithm", ("Ctrl+7",)),
            Command("solving.experiment", "&Experiment…", ("Ctrl+T",)),
            Menu(
                "&Your Own Algorithm",
                (
                    Command("algorithms.load", "&Load…"),
                    Command("algorithms.copy_example", "Start from the &Example…"),
                ),
            ),
            None,
            Command("tool_bar.choose_goal", "&Goal", when="goals"),
            Command("workspace.show_settings", "Sett&ings", ("Ctrl+,",), when="instance"),
        ),
    ),
    Menu(
        "&Help",
        (
            Command("helping.guide", "&Guide", ("F1",)),
            Command("helping.shortcuts", "&Keyboard Shortcuts"),
            Command("helping.about", "&About HGA Desktop", role=QAction.MenuRole.AboutRole),
        ),
    ),
)
