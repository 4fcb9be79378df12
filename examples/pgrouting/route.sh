#!/usr/bin/env bash
# Loads a building's routing graph into PostgreSQL, and lists the shortest way between two rooms.
#
#     route.sh testdata/clinic.geojson Pharmacy Meeting
#
# It needs ogr2ogr, and a database that may have PostGIS and pgRouting, named by the usual PG*
# variables. It replaces the tables roomgraph.nodes and roomgraph.edges there. Set PROFILE to
# wheelchair, for example, to use only the edges that are open to that profile.
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

"${ROOMGRAPH:-roomgraph}" convert "$1" --graph routing -q -o "$folder/network.gpkg"
psql -q -c 'CREATE EXTENSION IF NOT EXISTS pgrouting CASCADE; CREATE SCHEMA IF NOT EXISTS roomgraph'
ogr2ogr -f PostgreSQL PG: "$folder/network.gpkg" nodes edges -where "layer = 'routing'" \
    -preserve_fid -lco SCHEMA=roomgraph -lco OVERWRITE=YES

psql -v ON_ERROR_STOP=1 -v from="$2" -v to="$3" -v profile="${PROFILE:-walk}" <<'SQL'
SELECT nodes.name, nodes.type, nodes.level, round(way.agg_cost::numeric, 1) AS metres
FROM pgr_dijkstra(
    format($$SELECT id, source, target, cost, reverse_cost FROM roomgraph.edges
             WHERE %L = ANY (string_to_array(profiles, ','))$$, :'profile'),
    (SELECT min(id) FROM roomgraph.nodes WHERE :'from' IN (name, ref)),
    (SELECT min(id) FROM roomgraph.nodes WHERE :'to' IN (name, ref))
) AS way
JOIN roomgraph.nodes ON nodes.id = way.node
WHERE nodes.type <> 'waypoint'
ORDER BY way.seq;
SQL
