import openpyxl
import pytest

from solver.reading.stages import load


@pytest.fixture
def opened(tmp_path):
    """Loads text, bytes, or a dictionary of sheets, from a file whose name tells nothing."""

    def open_(content, **options):
        path = tmp_path / "shop.dat"
        if isinstance(content, dict):
            book = openpyxl.Workbook()
            book.remove(book.active)
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path, **options)

    return open_
