"""A table with one row for each operation: its columns, and the rows of each job or part."""

from collections.abc import Sequence
from itertools import pairwise

from solver.model.errors import DoubtKind, FormatError, Notices, listed, quoted
from solver.model.instance import MAX_OPERATIONS
from solver.reading.building.jobs.work import WorkColumns
from solver.reading.building.machines.machines import OUTSIDE
from solver.reading.errors import too_large
from solver.reading.mapping.lookups import too_wide
from solver.reading.mapping.roles import RUN_TIMES, WORKING_DAYS
from solver.reading.mapping.sheet import DASHES, InputColumn, InputSheet
from solver.reading.request import Request
from solver.reading.tables.cells import TableRow, cell_text, make_row, titles_in
from solver.reading.values.lookalikes import Names
from solver.reading.values.remarks import is_comment, is_rule, is_sum, is_total, words_in
from solver.reading.values.ticks import names_nothing
from solver.reading.words import pattern

Groups = dict[str, list[TableRow]]
_NOTHING = (None, 0, "0", *DASHES)


class Routings:
    def __init__(self, sheet: InputSheet, orders: Sequence[InputSheet], request: Request) -> None:
        if len(sheet.rows) > MAX_OPERATIONS:
            raise too_large(sheet.table.place(sheet.rows[MAX_OPERATIONS]))
        self.sheet, self.table = sheet, sheet.table
        self._titles = [each.title for each in sheet.all[: sheet.joined or None]]
        self.key = sheet.each("job", "part")[0]
        self.machine = sheet.columns["machine"] = sheet.each("machine", "machines", "group")[0]
        self.alternatives = sheet.each("alternative")
        self._timed = sheet.each(*RUN_TIMES)
        # These say more than their role uses, so they travel along too.
        kept = [c for c in sheet.each("operation", "group") if c not in (self.key, self.machine)]
        sheet.spare = {each: None for each in sheet.all if each in sheet.spare or each in kept}
        self._fill_machines_from_groups()
        self._mark_outside_work(request.notices)
        self._mark_work_by_hand()
        sheet.refuse_faults(
            *("job", "part", "step", "machine", "machines", *RUN_TIMES),
            *("setup", "teardown", "wait", "base", "batch_size"),
        )
        self.by_key: Groups = {}
        self.by_part: Groups = {}  # where some rows name an order and others a part
        self.amendments: dict[tuple[str, str], list[TableRow]] = {}  # by order and part
        self.headings: Groups = {}
        self._part = part = sheet.columns.get("part") if "job" in sheet.columns else None
        if part and not self._has_rows_of_parts(part, orders):
            self._part = None
        self.work = WorkColumns(sheet, request)
        self._group_rows()
        self._doubt_gap(request.notices)

    def rows_of(self, key: str) -> list[TableRow]:
        """With the row that heads them."""
        rows = self.by_key[key]
        return self.headings[key] + rows if key in self.headings else rows

    def _has_rows_of_parts(self, part: InputColumn, orders: Sequence[InputSheet]) -> bool:
        """Tell whether a row without an order is a part's, and doesn't repeat the order above."""
        rows, key = self.sheet.rows, self.key
        keyed = [row for row in rows if key.cell(row) is not None]
        if any(self.machine.cell(row) is None for row in keyed):
            return False
        if all(part.cell(row) is None for row in keyed) or key.cell(rows[0]) is None:
            return True
        named, routed = (
            Names(key.texts),
            {part.text(row) for row in rows if not key.text(row)} - {""},
        )
        return any(
            sheet.text(row, "part") in routed and sheet.text(row, "job") not in named
            for sheet in orders
            for row in sheet.rows
        )

    def _fill_machines_from_groups(self) -> None:
        """Beside a work centre, a machine may be named only where it matters."""
        machine, group = self.machine, self.sheet.first("group")
        if group and group is not machine:
            machine.rewrite(
                lambda r: group.cell(r) if machine.cell(r) is None and self._is_timed(r) else None
            )

    def _mark_outside_work(self, notices: Notices) -> None:
        """Mark rows with a wait, no work, and no machine or a supplier as outside work."""
        sheet, at, suppliers = self.sheet, self.machine.at, dict[str, None]()
        waits, timed = sheet.each("wait"), [*self._timed, *sheet.each("setup")]
        idle = [
            index
            for index, row in enumerate(sheet.rows if waits else ())
            if all(each.cell(row) in _NOTHING for each in timed)
            and any(each.cell(row) not in _NOTHING for each in waits)
            and not is_total(row, ())
        ]
        working = {row.cell(at) for row in (sheet.rows if idle else ()) if self._is_timed(row)}
        rows = [*sheet.rows]
        for index in idle:
            row = rows[index]
            name = "" if row.cell(at) in (None, *DASHES) else self.machine.text(row)
            is_in_days = any(each.unit == WORKING_DAYS and each.cell(row) for each in waits)
            if name and (
                row.cell(at) in working or not (is_in_days or pattern("supplier").search(name))
            ):
                continue
            new = dict.fromkeys(each.at for each in timed) | {at: OUTSIDE + name}
            cells = [new.get(n, row.cell(n)) for n in range(max(len(row.cells), at + 1))]
            rows[index], suppliers[name] = make_row(row.number, cells, row.origin), None
        if suppliers:
            sheet.keep(rows)
        if named := [quoted(name) for name in suppliers if name]:
            notices.add(f"With a wait and no work, {listed(named)} was read as outside work.")

    def _mark_work_by_hand(self) -> None:
        """Mark the rows that have work and a person, but no machine."""

        def is_by_hand(row: TableRow) -> bool:
            has_person = not names_nothing(self.sheet.text(row, "person"))
            return has_person and self.machine.cell(row) in (None, *DASHES) and self._is_timed(row)

        if "person" in self.sheet.columns:
            self.machine.rewrite(lambda row: OUTSIDE if is_by_hand(row) else None)

    def _group_rows(self) -> None:
        body, kept = self.sheet.rows, []
        key_at, machine_at, part = self.key.at, self.machine.at, self._part
        usual = max(machine_at, 1)
        widest = len(self.sheet.all)
        odd = {
            None,
            *(t for t in self.machine.distinct if str(t)[0] in "-–=:" or t in self._titles),
        }
        rows: list[TableRow] | None = None
        last: object = None
        of_parts = {part.text(r) for r in body if part and r.cell(key_at) is None} - {""}
        for index, row in enumerate(body):
            cells = row.cells
            is_usual = usual < len(cells) <= widest and cells[machine_at] not in odd
            if (not is_usual or row is body[-1]) and self._is_remark(row, index):
                continue
            key = cells[key_at] if key_at < len(cells) else None
            if key is not None and part and part.text(row) in of_parts:
                rows, last = self.amendments.setdefault((cell_text(key), part.text(row)), []), None
            elif key is not None and key != last:
                rows, last = self.by_key.setdefault(cell_text(key), []), key
            elif key is None and part and part.cell(row) is not None:
                rows, last = self.by_part.setdefault(part.text(row), []), None
            if rows is None:
                raise self.key.place(row).error("the job is missing. Fill it in.")
            kept.append(row)
            if is_usual or self._is_operation(row):
                rows.append(row)
            else:
                self.headings.setdefault(cell_text(key), []).append(row)
        if len(kept) < len(body):
            self.sheet.keep(kept)
        if not kept and self.sheet.filtered:
            raise self.sheet.place.error("no row passes the filter. Widen it.")
        if not kept:
            raise FormatError(
                self.sheet.place, " has a header but no operations. Add a row for each."
            )
        for name in (name for name in self.headings if not self.by_key[name]):
            raise self.table.place(self.headings[name][0]).error(
                f"job {quoted(name)} has no machine and no duration. Fill them in, or remove the "
                "row."
            )

    def _doubt_gap(self, notices: Notices) -> None:
        """An empty key repeats the one above. Where others are written out, it may be a slip."""
        key, rows = self.key, self.sheet.rows
        gaps = [] if self._part else [row for row in rows if key.cell(row) is None]
        if gaps and any(key.cell(a) == key.cell(b) is not None for a, b in pairwise(rows)):
            text = f": {key.name} is empty, so the row was taken to go with the one above."
            notices.doubt(DoubtKind.GUESSED, words_in(gaps[0]), key.place(gaps[0]), text)

    def _is_operation(self, row: TableRow) -> bool:
        if self._is_job_heading(row):
            return False
        if len(row.cells) > len(self.sheet.all):
            raise too_wide(self.table, row, len(self.sheet.all))
        if (
            "person" in self.sheet.columns
            and self.machine.cell(row) is None
            and self._is_timed(row)
        ):
            raise self.machine.place(row).error(
                "the machine is missing. Fill it in, or name a person if it is work by hand."
            )
        self.sheet.needed(row, "machine", "the machine")
        return True

    def _is_timed(self, row: TableRow) -> bool:
        return any(column.cell(row) is not None for column in self._timed)

    def _is_remark(self, row: TableRow, index: int) -> bool:
        """A repeated header, a rule, a comment, a total, or a note below the table."""
        body, machine = self.sheet.rows, self.machine.cell(row)
        if machine is not None and len(row.cells) > 1 and machine not in ("-", "–"):
            if machine == self.machine.title:
                return titles_in(row) == self._titles[: len(row.cells)]
            if row is not body[-1] or not is_total(row, ()):
                return isinstance(machine, str) and machine[0] in "-=:" and is_rule(row)
            is_left_out = is_sum(row, body[:-1], self._timed[0].at)
        elif is_rule(row) or is_comment(row):
            return True
        else:
            is_left_out = self._is_note(row) or (
                is_total(row, self.by_key) and not self._heads_operations(row, index)
            )
        self.sheet.remarks += [row] * is_left_out
        return is_left_out

    def _heads_operations(self, row: TableRow, index: int) -> bool:
        return self._is_job_heading(row) and self.key.cell(self.sheet.rows[index + 1]) is None

    def _is_note(self, row: TableRow) -> bool:
        texts = [cell_text(cell) for cell in row.cells if cell is not None]
        last_rows: Sequence[TableRow] = self.sheet.rows[-3:]
        return (
            len(texts) == 1
            and " " in texts[0]
            and row in last_rows
            and not any(self._is_timed(each) for each in last_rows if each.number > row.number)
            and not any(job.startswith(texts[0]) for job in self.by_key)
        )

    def _is_job_heading(self, row: TableRow) -> bool:
        """A job's name on a row of its own, above its operations."""
        if self.machine.cell(row) is not None or row is self.sheet.rows[-1]:
            return False
        has_work = self._timed[0].cell(row) is not None or self.sheet.text(row, "step")
        return self.key.cell(row) is not None and not has_work
