#!/bin/sh
# Adds SeqDiv to this user's application menu, and lets it open .seqdiv files.
#
#   install.sh            for the bundle that holds this script, or else the seqdiv on PATH
#   install.sh PROGRAM    for that executable
#   install.sh --remove   takes it all back
set -eu

here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/seqdiv.desktop
type=$data/mime/packages/seqdiv-project.xml
icon=$data/icons/hicolor/512x512/apps/seqdiv.png

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$type" "$icon"
    done="SeqDiv is no longer in the menu."
else
    program=${1:-$here/../seqdiv}
    [ $# -gt 0 ] || [ -f "$program" ] || program=$(command -v seqdiv || true)
    if [ ! -f "$program" ] || [ ! -x "$program" ]; then
        echo "Found no seqdiv program. Name it, as in: $0 .venv/bin/seqdiv" >&2
        exit 2
    fi
    program=$(cd "$(dirname "$program")" && pwd)/$(basename "$program")
    # The Exec key is unescaped twice, and % starts a field code in it.
    quoted=$(printf %s "$program" | sed 's/[\\"`$]/\\&/g; s/\\/\\\\/g; s/%/%%/g')

    mkdir -p "${entry%/*}" "${type%/*}" "${icon%/*}"
    { grep -v ^Exec= "$here/seqdiv.desktop" && printf 'Exec="%s" %%F\n' "$quoted"; } >"$entry.new"
    mv "$entry.new" "$entry"
    cp "$here/seqdiv-project.xml" "$type"
    cp "$here/../icon.png" "$icon"
    done="SeqDiv is in the menu, and opens .seqdiv files. Run this again if you move $program."
fi

refresh() {
    if ! command -v "$1" >/dev/null; then
        echo "There is no $1, so a double click may not work. Install $3, and run this again." >&2
    elif [ -d "$2" ]; then
        "$1" "$2"
    fi
}
refresh update-mime-database "$data/mime" shared-mime-info
refresh update-desktop-database "$data/applications" desktop-file-utils
echo "$done"
