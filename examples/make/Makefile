# A network and a page for each building in $(PLANS). Run `make -j`.
#
# Each conversion writes a rule that lists every file it read, so a change to the config file, to
# a layer or to a Shapefile's .dbf rebuilds just the outputs that it bears on.

ROOMGRAPH ?= roomgraph
PLANS ?= ../../testdata
OUT ?= out
CONFIG ?= roomgraph.toml

KINDS := geojson gml ifc dxf dwg shp
SOURCES := $(foreach kind,$(KINDS),$(wildcard $(PLANS)/*.$(kind)))
NETWORKS := $(patsubst %,$(OUT)/%.gml,$(basename $(notdir $(SOURCES))))

CONVERT = $(ROOMGRAPH) convert $< --config $(CONFIG) -q -o $@ -o $(@:.gml=.html) --depfile $@.d

.PHONY: all clean
all: $(NETWORKS)

$(OUT)/%.gml: $(PLANS)/%.geojson | $(OUT) ; $(CONVERT)
$(OUT)/%.gml: $(PLANS)/%.gml | $(OUT) ; $(CONVERT)
$(OUT)/%.gml: $(PLANS)/%.ifc | $(OUT) ; $(CONVERT)
$(OUT)/%.gml: $(PLANS)/%.dxf | $(OUT) ; $(CONVERT)
$(OUT)/%.gml: $(PLANS)/%.dwg | $(OUT) ; $(CONVERT)
$(OUT)/%.gml: $(PLANS)/%.shp | $(OUT) ; $(CONVERT)

$(OUT):
	mkdir -p $@

clean:
	rm -f $(NETWORKS) $(NETWORKS:.gml=.html) $(NETWORKS:=.d)

-include $(NETWORKS:=.d)
