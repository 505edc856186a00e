core_sources += files('align.c', 'compare.c', 'contrast.c', 'pairing.c', 'part-bench.c', 'side.c', 'wording.c')
