#!/usr/bin/env bash
# Uses the commands and flags that format 1 lacks, and writes into the current folder.
# Usage: commands.sh BINARY
set -euo pipefail
roomgraph=$1
here=$(dirname "$0")
samples=$here/../..
plan=$here/plan.geojson
scratch=$(mktemp -d scratch.XXXXXX)
trap 'rm -r "$scratch"' EXIT

"$roomgraph" convert "$plan" --config "$here/venue.toml" -q -o corrected.gml.gz -o corrected.gpkg \
    -o corrected.geojson -o corrected.csv -o corrected.imdf.zip --json >convert.json
"$roomgraph" convert "$plan" --corrections "$here/corrections.toml" --join "$here/rooms.csv:room" \
    --ids stable --indoorgml 2.0 --doors thin -q -o thin-2.0.gml.gz -o thin.csv
"$roomgraph" convert "$samples/studio.dxf" --ids stable --subdivide -q -o studio.gpkg -o studio.csv
"$roomgraph" convert "$samples/studio.dxf" --ids stable --subdivide --previous studio.gpkg -q \
    --explain "$scratch/stages" -o "$scratch/studio.gpkg"
"$roomgraph" convert "$samples/lodge.ifc" --ids stable -q -o lodge.csv

"$roomgraph" check corrected.imdf.zip --json >check.json
"$roomgraph" check corrected.gml.gz --exact -q >/dev/null
"$roomgraph" diff "$plan" thin-2.0.gml.gz -q -o "$scratch/diff.html" --json >diff.json
"$roomgraph" diff "$plan" "$plan" --exit-code -q >/dev/null
"$roomgraph" info "$samples/studio.dxf" --axis-order easting-first -o "$scratch/reading.svg" >/dev/null
"$roomgraph" route "$plan" --config "$here/venue.toml" --profile porter --from Meeting --to exit \
    --by length --closed Lift -q --json >route.json
"$roomgraph" analyse "$plan" --max-egress 45 -q --json -o analysis.csv -o analysis.geojson \
    -o "$scratch/egress.html" >analysis.json
"$roomgraph" matrix "$plan" --from level=0 --to exit --to Pharmacy --by time -q -o matrix.csv
