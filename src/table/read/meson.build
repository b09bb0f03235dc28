subdir('sources')
library_sources += files(
  'bytes/base64.c',
  'bytes/encoding.c',
  'bytes/file.c',
  'bytes/gzip.c',
  'bytes/memory.c',
  'bytes/stream.c',
  'column_lookup.c',
  'columns.c',
  'formats.c',
  'formats/alignment.c',
  'formats/astropy_yaml.c',
  'formats/binary.c',
  'formats/byte_description.c',
  'formats/delimited.c',
  'formats/delimited_header.c',
  'formats/ecsv.c',
  'formats/fits.c',
  'formats/fits_cards.c',
  'formats/fits_header.c',
  'formats/fixed_width.c',
  'formats/ipac.c',
  'formats/json.c',
  'formats/json_records.c',
  'formats/line_kinds.c',
  'formats/mrt.c',
  'formats/row_names.c',
  'formats/ruled.c',
  'formats/skim.c',
  'formats/split.c',
  'formats/table_choice.c',
  'formats/tap_json.c',
  'formats/vizier.c',
  'formats/votable.c',
  'formats/votable_fields.c',
  'formats/votable_references.c',
  'formats/xml.c',
  'ids.c',
  'masks.c',
  'names.c',
  'rivals.c',
  'source_reader.c',
  'table.c',
  'units.c',
  'value.c',
)
library_dependencies += [
  dependency('cfitsio'),
  dependency('expat'),
  dependency('yajl'),
  dependency('yaml-0.1'),
  dependency('zlib'),
]

isal = dependency('libisal', required: get_option('isal'))
library_dependencies += isal
library_sources += files(isal.found() ? 'bytes/inflater_isal.c' : 'bytes/inflater_zlib.c')

# glibc has iconv built in. On macOS and in conda-forge it is a library of its own.
library_dependencies += cc.find_library('iconv', required: false)
