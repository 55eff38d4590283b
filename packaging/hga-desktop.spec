# One folder with two programs, for Linux, Windows and macOS. `bundle.py` runs this.
import re
import sys
from pathlib import Path

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))
from solver import __version__

ICON = {"win32": str(ROOT / "build/icon.ico"), "darwin": str(ROOT / "build/icon.png")}.get(sys.platform)
UNUSED_QT = [
    f"PySide6.{name}"
    for name in (
        "QtConcurrent QtDesigner QtHelp QtNetwork QtPdf QtQml QtQuick "
        "QtQuickControls2 QtQuickWidgets QtSql QtSvgWidgets QtUiTools QtXml"
    ).split()
]
UNUSED_PYTHON = (
    "Cython cython IPython _tkinter dask distributed hypothesis lxml matplotlib mypy openpyxl "
    "ortools pandas pyqtgraph.examples pyqtgraph.opengl pytest scipy setuptools tkinter "
    # Pillow only writes GIF.
    "PIL._avif PIL._imagingcms PIL._imagingft PIL._imagingtk PIL._webp PIL.ImageQt PIL.ImageTk"
).split()
UNUSED_FILES = re.compile(
    r"translations/|plugins/(egldeviceintegrations|generic|networkinformation|tls)/"
    r"|qeglfs|qlinuxfb|qminimal|qvkkhr|qvnc|qgtk3|virtualkeyboard|opengl32sw"
    r"|qtawesome/fonts/(?!materialdesignicons6)"
    r"|imageformats/(lib)?q(?!svg|ico|icns)"
    # The frameworks of macOS have no 6 in their names.
    r"|Qt6?(EglF|Network|Pdf|Qml|Quick|Virtual)"
    # What only the GTK theme needs.
    r"|^lib(atk|atspi|blkid|cairo|datrie|epoxy|fribidi|gdk|gio-|graphite|gtk|harfbuzz|mount|pango"
    r"|pixman|selinux|thai|X(composite|cursor|damage|fixes|i\.|inerama|randr|render))"
    # What every desktop has, in the version that fits its drivers and its fonts.
    r"|^lib(fontconfig|freetype|gbm|gcc_s|stdc\+\+)",
    re.IGNORECASE,
)

analysis = Analysis(
    [str(ROOT / "packaging/launch_window.py"), str(ROOT / "packaging/launch_cli.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / "resources"), "solver/resources")],
    # Kernels import each other at C level, where PyInstaller can't see it.
    hiddenimports=[
        "solver.kernels._shared",
        *(".".join(each.relative_to(ROOT).with_suffix("").parts) for each in ROOT.glob("solver/kernels/**/*.pxd")),
    ],
    excludes=UNUSED_QT + UNUSED_PYTHON,
)
binaries, datas = (
    [entry for entry in entries if not UNUSED_FILES.search(Path(entry[0]).as_posix())]
    for entries in (analysis.binaries, analysis.datas)
)
modules = PYZ(analysis.pure)


def version_details(name, description):
    """What Windows shows in a program's properties, in the Task Manager and under Open With."""
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, __version__.split(".")), 0)
    texts = {
        "ProductName": "HGA Desktop",
        "ProductVersion": __version__,
        "FileDescription": description,
        "FileVersion": __version__,
        "OriginalFilename": f"{name}.exe",
    }
    english = info.StringTable("040904B0", [info.StringStruct(*each) for each in texts.items()])
    language = info.VarFileInfo([info.VarStruct("Translation", [0x409, 1200])])
    return info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), [info.StringFileInfo([english]), language])


def program(name, description, other_launcher, console):
    scripts = [script for script in analysis.scripts if script[0] != other_launcher]
    version = version_details(name, description) if sys.platform == "win32" else None
    return EXE(modules, scripts, exclude_binaries=True, name=name, console=console, icon=ICON, version=version, upx=False)


folder = COLLECT(
    program("hga-desktop", "HGA Desktop", "launch_cli", console=False),
    program("hga", "HGA Desktop command line", "launch_window", console=True),
    binaries,
    datas,
    name="hga-desktop",
    upx=False,
)
# For the licences of the system's libraries.
(ROOT / "build/binaries.txt").write_text("\n".join(entry[1] for entry in binaries), "utf-8")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="HGA Desktop.app",
        icon=ICON,
        version=__version__,
        bundle_identifier="app.hga-desktop",
        info_plist={
            "CFBundleExecutable": "hga-desktop",
            "LSBackgroundOnly": False,  # or the console program beside it would hide the window
            "LSMinimumSystemVersion": "14.0",  # Qt's; an older macOS then says why it can't start
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {"CFBundleTypeName": "HGA Desktop project", "CFBundleTypeExtensions": ["hga"], "CFBundleTypeRole": "Editor"},
                {
                    "CFBundleTypeName": "Job shop",
                    "CFBundleTypeExtensions": ["txt", "csv", "tsv", "xlsx", "xls", "ods", "json", "fjs"],
                    "CFBundleTypeRole": "Viewer",
                    "LSHandlerRank": "Alternate",
                },
            ],
        },
    )
