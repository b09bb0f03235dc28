library_sources += files('moved.c', 'pair.c', 'pair_list.c')
