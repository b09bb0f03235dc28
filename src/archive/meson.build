library_sources += files(
  'adql.c',
  'answer.c',
  'download.c',
  'http.c',
  'id_list.c',
  'quota.c',
  'slices.c',
  'tap.c',
)
library_dependencies += [
  dependency('libcurl', version: '>=7.66'),
  dependency('expat'),
  dependency('zlib'),
]
