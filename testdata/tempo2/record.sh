#!/bin/sh
# Records tempo2's answer to each line of cases.txt, or to those that are named, in answers/.
# A line has a name, the file to keep ("-" for the report) and the arguments.
# The answers here are those of tempo2 2025.02.1, from conda-forge. Set TEMPO2 to its runtime folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "$here/answers"
while read -r name kept arguments; do
	case " ${*:-$name} " in *" $name "*) ;; *) continue ;; esac
	work=$(mktemp -d)
	find "$here" -maxdepth 1 -type f -exec cp {} "$work" \;
	cp -r "$here/../faults" "$work"
	cd "$work"
	eval "tempo2 -nobs 500 -npsr 1 $arguments" </dev/null >printed 2>/dev/null
	if [ "$kept" = - ]; then
		kept=report
		sed -n '/^Results for/,/^Binary model  /p' printed | grep -v '^\[' >report
	fi
	gzip -9n <"$kept" >"$here/answers/$name.gz"
	cd "$here"
	rm -r "$work"
done <"$here/cases.txt"
