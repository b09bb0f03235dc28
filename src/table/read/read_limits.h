/* Far above any real file. Input beyond them is refused, so that memory stays bounded. */
#pragma once

enum {
    MEBIBYTE = 1 << 20,
    LONGEST_ROW = 4 * MEBIBYTE, /* also a line, a value or an XML tag */
    LONGEST_HEADER = 16 * MEBIBYTE,
    MOST_COLUMNS = 10000,
    LONGEST_DESCRIPTION = 1024, /* a column's name or unit; a longer one is cut */
    DEEPEST_NESTING = 64,       /* of XML, JSON and YAML */
    MOST_GZIP_LAYERS = 4,
};
