# Compiles every .v file below this folder. `make Flows/Flow.vo` compiles one and what it needs.
SOURCES := $(sort $(patsubst ./%,%,$(shell find . -name '*.v')))
FLAGS := $(shell cat _CoqProject)

.PHONY: all clean FORCE
.DELETE_ON_ERROR:

all: $(SOURCES:.v=.vo)

%.vo: %.v
	coqc -q -noglob $(FLAGS) $<

clean:
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '.*.aux' -o -name '.*.cache' \) -delete

# Worked out on every run, since a file may have come or gone, but replaced only when it differs.
.depend: FORCE
	@coqdep $(FLAGS) $(SOURCES) > $@.new; cmp -s $@.new $@ && rm $@.new || mv $@.new $@

include .depend
