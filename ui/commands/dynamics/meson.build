ui_sources += files('epoch.c', 'pair.c', 'pair_table.c')
