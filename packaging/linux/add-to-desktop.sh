#!/bin/sh
# Adds HGA Desktop to your applications menu, and lets it open .hga files.
# Run it again if you move this folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages" "$data/icons/hicolor/scalable/apps"

# A desktop entry has its own rules for quoting.
program=$(printf '%s' "$here/hga-desktop" | sed -e 's/\\/\\\\\\\\/g' -e 's/["`$]/\\\\&/g' -e 's/%/%%/g')
{
    grep -v '^Exec=' "$here/hga-desktop.desktop"
    printf 'Exec="%s" %%F\n' "$program"
} > "$data/applications/hga-desktop.desktop"
cat "$here/hga-desktop-mime.xml" > "$data/mime/packages/hga-desktop.xml"
cat "$here/hga-desktop.svg" > "$data/icons/hicolor/scalable/apps/hga-desktop.svg"

if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database > /dev/null; then update-desktop-database "$data/applications"; fi
echo "HGA Desktop is now in your applications menu."
