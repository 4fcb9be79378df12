#!/usr/bin/env bash
# Loads a building's network into PostgreSQL, and lists the shortest way between two rooms.
#
#     route.sh testdata/clinic.geojson Pharmacy Meeting
#
# It needs ogr2ogr, and a database that may have PostGIS and pgRouting, named by the usual PG*
# variables. It replaces the tables roomgraph.nodes and roomgraph.edges there.
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

"${ROOMGRAPH:-roomgraph}" convert "$1" -q -o "$folder/network.gpkg"
psql -q -c 'CREATE EXTENSION IF NOT EXISTS pgrouting CASCADE; CREATE SCHEMA IF NOT EXISTS roomgraph'
ogr2ogr -f PostgreSQL PG: "$folder/network.gpkg" nodes edges -preserve_fid \
    -lco SCHEMA=roomgraph -lco OVERWRITE=YES

psql -v from="$2" -v to="$3" <<'SQL'
SELECT nodes.name, nodes.type, nodes.level, round(way.agg_cost::numeric, 4) AS metres
FROM pgr_dijkstra(
    'SELECT id, source, target, cost, reverse_cost FROM roomgraph.edges',
    (SELECT min(id) FROM roomgraph.nodes WHERE :'from' IN (name, ref)),
    (SELECT min(id) FROM roomgraph.nodes WHERE :'to' IN (name, ref))
) AS way
JOIN roomgraph.nodes ON nodes.id = way.node
ORDER BY way.seq;
SQL
