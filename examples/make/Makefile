# A network and a page for each building in $(PLANS). Run `make -j`, with GNU Make.
#
# Each conversion writes a rule that lists every file it read, so a change to the config file, to
# the corrections, to a layer or to a Shapefile's .dbf rebuilds just the outputs that it bears on.
#
# An output keeps the whole name of its input, as in `ward.dxf.gml`, so two inputs with one stem
# stay apart.

export ROOMGRAPH ?= roomgraph
export PLANS ?= ../../testdata
export OUT ?= out
export CONFIG ?= roomgraph.toml

# A building is a file of one of these kinds, or a folder that holds Shapefiles or IMDF.
KINDS := gml igml xml json jsonl geojson geojsonl geojsons osm pbf shp gpkg csv tsv \
         ifc ifczip dxf dwg pdf svg zip gz

# Make splits lists at spaces and gives several other characters a meaning, so each name is escaped.
NETWORKS := $(shell cd '$(PLANS)' && \
    { find . -mindepth 1 -maxdepth 1 ! -type d \( -false $(KINDS:%=-o -iname '*.%') \); \
      find . -mindepth 2 -maxdepth 2 \( -iname '*.shp' -o -name unit.geojson \) | cut -d/ -f1,2; } | \
    cut -c3- | grep -v '^[.]' | sort -u | sed 's/[ :;|]/\\&/g; s|.*|$(OUT)/&.gml|')

# A new corrections file is in no rule yet. It is found by a pattern with ? for those characters.
space := $() $()
pattern = $(subst $(space),?,$(subst :,?,$(subst ;,?,$(subst |,?,$(subst [,?,$(subst %,?,$1))))))
existing = $(if $(wildcard $1),$1)
corrections = $(foreach stem,$1 $(basename $(1:.gz=)),$(call existing,$(PLANS)/$(stem).corrections.toml))

.PHONY: all clean
.SUFFIXES:

all: $(NETWORKS)

-include $(OUT)/*.d

# This comes after the names above, which must be expanded only once.
.SECONDEXPANSION:

# The shell gets the name in a variable, where no character needs quoting.
$(OUT)/%.gml: export NAME = $*
$(OUT)/%.gml: $$(call corrections,$$(call pattern,$$*)) | $(OUT)
	@echo "converting $$NAME"
	@"$$ROOMGRAPH" convert "$$PLANS/$$NAME" --config "$$CONFIG" -q \
	    -o "$$OUT/$$NAME.gml" -o "$$OUT/$$NAME.html" --depfile "$$OUT/$$NAME.d"

$(OUT):
	mkdir -p $@

clean:
	for rule in "$$OUT"/*.d; do rm -f "$${rule%.d}.gml" "$${rule%.d}.html" "$$rule"; done
