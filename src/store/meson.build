library_sources += files(
  'cache.c',
  'catalog_writer.c',
  'cursor.c',
  'database.c',
  'dataset.c',
  'kept_columns.c',
  'query.c',
  'run.c',
  'sample_writer.c',
  'schema.c',
  'workspace.c',
)
library_sources += custom_target(
  'sample_files',
  input: meson.project_source_root() / 'sample_data/named_stars.csv',
  output: 'sample_files.c',
  command: [embed, 'sample_files', '@OUTPUT@', '@INPUT@'],
)
library_dependencies += dependency('sqlite3', version: '>=3.31')
