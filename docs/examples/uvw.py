"""U, V and W with errors, for a table that Astropy reads: python3 uvw.py stars.csv"""
import sys

from astropy.table import Table

import gaiaprop

result = Table(gaiaprop.derive(Table.read(sys.argv[1]), axes="uvw"))
result["source_id", "u", "u_error", "v", "v_error", "w", "w_error", "flags"].pprint_all()
