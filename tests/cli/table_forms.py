"""Made-up stars, written in each form that `load` reads. Run it to write them all to a folder."""

import csv
import gzip
import io
import itertools
import json
import random
import sys
import warnings
from pathlib import Path

import numpy as np
from astropy.io import fits, votable
from astropy.table import MaskedColumn, Table

ASTROMETRY = {"ra": "RA", "dec": "DE", "parallax": "Plx", "pmra": "pmRA", "pmdec": "pmDE"}

# The archive's name: VizieR's name, unit, type, and the range of the made-up values.
COLUMNS = {
    "ra": ("RA_ICRS", "deg", "f8", 0, 360),
    "ra_error": ("e_RA_ICRS", "mas", "f4", 0.01, 0.2),
    "dec": ("DE_ICRS", "deg", "f8", -90, 90),
    "dec_error": ("e_DE_ICRS", "mas", "f4", 0.01, 0.2),
    "parallax": ("Plx", "mas", "f8", 2, 20),
    "parallax_error": ("e_Plx", "mas", "f4", 0.01, 0.2),
    "pmra": ("pmRA", "mas / yr", "f8", -50, 50),
    "pmra_error": ("e_pmRA", "mas / yr", "f4", 0.01, 0.2),
    "pmdec": ("pmDE", "mas / yr", "f8", -50, 50),
    "pmdec_error": ("e_pmDE", "mas / yr", "f4", 0.01, 0.2),
    **{
        f"{a}_{b}_corr": (f"{ASTROMETRY[a]}{ASTROMETRY[b]}cor", "", "f4", -0.2, 0.2)
        for a, b in itertools.combinations(ASTROMETRY, 2)
    },
    "radial_velocity": ("RV", "km / s", "f4", -100, 100),
    "radial_velocity_error": ("e_RV", "km / s", "f4", 0.2, 5),
    "phot_g_mean_mag": ("Gmag", "mag", "f4", 7, 16),
    "bp_rp": ("BP-RP", "mag", "f4", 0, 3),
    "nu_eff_used_in_astrometry": ("nueff", "1 / um", "f4", 1.2, 1.7),
    "pseudocolour": ("pscol", "1 / um", "f4", 1.3, 1.7),
    "ecl_lat": ("ELAT", "deg", "f8", -90, 90),
    "ruwe": ("RUWE", "", "f4", 0.8, 2),
    "astrometric_params_solved": ("Solved", "", "i2", 31, 95),
    "duplicated_source": ("Dup", "", "?", False, True),
}
ALL_COLUMNS = {"designation": ("DR3Name", "", "U"), "source_id": ("Source", "", "i8"), **COLUMNS}
NAMES = list(ALL_COLUMNS)


def made_up_stars(count=12):
    """Dicts with None for a missing value. The ids are odd, so no double can hold them."""
    draw = random.Random(5)
    stars = []
    for index in range(count):
        source_id = draw.randrange(2**60, 2**62) | 1
        star = {"designation": f"Gaia DR3 {source_id}", "source_id": source_id}
        for name, (_, _, kind, low, high) in COLUMNS.items():
            value = draw.uniform(low, high)
            single = float(str(np.float32(value)))
            star[name] = {"f8": value, "f4": single}.get(kind, draw.choice([low, high]))
        missing = ["pseudocolour" if index % 2 else "nu_eff_used_in_astrometry"]
        missing += ["radial_velocity", "radial_velocity_error"] * (index % 3 == 1)
        missing += ["astrometric_params_solved"] * (index % 5 == 2)
        stars.append(star | dict.fromkeys(missing))
    return stars


def spell(value, missing="", mark="."):
    if isinstance(value, bool):
        return str(value).lower()
    return missing if value is None else str(value).replace(".", mark)


def delimited(stars, delimiter=",", missing="", mark=".", line_end="\n", names=None, **style):
    out = io.StringIO()
    writer = csv.writer(out, delimiter=delimiter, lineterminator=line_end, **style)
    writer.writerow(names or stars[0])
    writer.writerows([spell(value, missing, mark) for value in star.values()] for star in stars)
    return out.getvalue()


def aligned(stars):
    rows = [NAMES[1:]] + [[spell(star[name], "--") for name in NAMES[1:]] for star in stars]
    return "# " + "".join(" ".join(f"{field:>26}" for field in row) + "\n" for row in rows)


def with_index(stars):
    return delimited([{"": index} | star for index, star in enumerate(stars)], missing="NaN")


def with_title(stars):
    header, *rows = delimited(stars).splitlines()
    title = ["Étoiles: ra, dec, parallax", "", "# SELECT source_id, ra, dec, pmra FROM x", ",,,"]
    return "\n".join([*title, header, rows[0], "", "# a remark", "," * 31, *rows[1:], "", ""])


def vizier_text(stars, delimiter):
    names, units = zip(*(column[:2] for column in ALL_COLUMNS.values()))
    rows = [names, [unit.replace(" ", "") or " " for unit in units], ["-----"] * len(names)]
    rows += [[f"{spell(value):>12}" for value in star.values()] for star in stars]
    other = [["pmRA", "pmDE", "RAJ2000"], ["mas/yr", "mas/yr", "deg"], ["--"] * 3, ["1", "2", "3"]]
    return "#\n#   VizieR Astronomical Server\n\n#RESOURCE=yCat_0\n" + "".join(
        f"#Table\t{name}:\n#Name: {name}\n"
        + "".join(delimiter.join(row) + "\n" for row in table)
        + "\n"
        for name, table in [("I/355/gaiadr3", rows), ("other", other)]
    )


def bulk_ecsv(stars):
    """As GaiaSource_*.csv.gz is: block-style YAML, 152 columns, quoted text and null."""
    spare = {f"spare_{index}": "no number" for index in range(152 - len(NAMES))}
    lines = ["%ECSV 1.0", "---", "delimiter: ','", "datatype:"]
    for name in NAMES + list(spare):
        unit = ALL_COLUMNS.get(name, ("", ""))[1]
        unit = unit.removeprefix("1 / ").replace(" / ", ".") + "**-1" * ("/" in unit)
        lines += ["-", f"  name: {name}", "  datatype: float64"] + [f"  unit: {unit}"] * bool(unit)
        lines += ["  description: Such as ra, dec or parallax", "  meta:", "    unit: furlong"]
    quoted = [
        star | {name: f'"{star[name]}"' for name in ("designation", "duplicated_source")} | spare
        for star in stars
    ]
    rows = delimited(quoted, missing="null", quoting=csv.QUOTE_NONE, quotechar=None)
    return "".join(f"# {line}\n" for line in lines) + rows


def tap_json(stars, missing=None, **style):
    types = {"f8": "double", "f4": "float", "i8": "long", "i2": "short", "U": "char"}
    metadata = [
        {"name": name, "datatype": types.get(kind, "boolean"), "unit": unit or None}
        for name, (_, unit, kind, *_) in ALL_COLUMNS.items()
    ]
    data = [[missing if value is None else value for value in star.values()] for star in stars]
    return json.dumps({"metadata": metadata, "data": data}, **style)


def as_table(stars):
    table = Table()
    for name, (_, unit, kind, *_) in ALL_COLUMNS.items():
        values = np.array([star[name] or 0 for star in stars], dtype=kind)
        mask = [star[name] is None for star in stars]
        table[name] = MaskedColumn(values, mask=mask, unit=unit or None)
    table["astrometric_params_solved"].fill_value = -99
    return table


def write(table, form, **options):
    """The table as astropy writes it."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if form == "ascii.ecsv":
            out = io.StringIO()
            table.write(out, format=form, **options)
            return out.getvalue().encode()
        out = io.BytesIO()
        if form == "fits":
            table.write(out, format=form, **options)
        else:
            document = votable.from_table(table)
            for field in document.get_first_table().fields:
                if field.datatype == "short":
                    field.values.null = -99
            document.to_xml(out, tabledata_format=form)
        return out.getvalue()


def fits_bytes(*hdus, **options):
    out = io.BytesIO()
    fits.HDUList([fits.PrimaryHDU(), *hdus]).writeto(out, **options)
    return out.getvalue()


def fits_among_others(stars):
    """After an image and another table, with checksums, unsigned ids, arrays and a heap."""
    table = as_table(stars)
    table["source_id"] = table["source_id"].astype("u8")
    table.add_column(np.ones((len(table), 3)), name="vector", index=0)
    ragged = fits.Column("ragged", "PD()", array=[np.ones(index) for index in range(len(table))])
    columns = fits.ColDefs([ragged]) + fits.table_to_hdu(table).columns
    sources = fits.BinTableHDU.from_columns(columns)
    log = fits.table_to_hdu(Table({"step": [1, 2]}))
    image = fits.ImageHDU(np.ones((4, 4)))
    return fits_bytes(image, log, sources, image.copy(), checksum=True)


def fits_ascii(stars):
    """Written as text, so that no digit is lost, and then declared to be numbers."""
    columns = [
        fits.Column(name, "A28", unit, array=[spell(star[name], "*") for star in stars])
        for name, (_, unit, *_) in ALL_COLUMNS.items()
    ]
    table = fits.TableHDU.from_columns(columns)
    table.header.update({f"TNULL{number + 1}": "*" for number in range(len(NAMES))})
    data = fits_bytes(table)
    for number, (_, _, kind, *_) in enumerate(ALL_COLUMNS.values(), 1):
        form = {"f": "D28.17", "i": "I28"}.get(kind[0], "A28")
        card = f"TFORM{number:<3}= '%-8s'".encode()
        data = data.replace(card % b"A28", card % form.encode())
    return data


def gzip_members(data):
    return gzip.compress(data[:700], mtime=0) + gzip.compress(data[700:], mtime=0)


def masks_apart(stars):
    """astropy's data_mask: a missing value is 0, and a further column says that it is missing."""
    return write(as_table(stars), "ascii.ecsv", serialize_method="data_mask")


def fixed_cells(stars, missing=""):
    """The stars as rows of text, each cell as wide as the widest of its column, or its name."""
    rows = [[spell(value, missing) for value in star.values()] for star in stars]
    widths = [max(map(len, [*column, "mas / yr"])) for column in zip(NAMES, *rows)]
    return [[cell.rjust(width) for cell, width in zip(row, widths)] for row in rows], widths


def byte_description(stars, file_name):
    """The description and the rows of a machine-readable table. Its ? marks optional values."""
    rows, widths = fixed_cells(stars)
    rule = "-" * 80
    lines = [f"Byte-by-byte Description of file: {file_name}", rule]
    lines += ["   Bytes Format Units   Label     Explanations", rule]
    first = 1
    for (label, unit, kind, *_), width in zip(ALL_COLUMNS.values(), widths):
        form = {"f": f"F{width}.6", "i": f"I{width}"}.get(kind[0], f"A{width}")
        unit = unit.replace(" ", "").replace("1/um", "um-1") or "---"
        lines += [f"{first:4}-{first + width - 1:3} {form:6} {unit:7} {label:12} ? Made up (1)"]
        lines += [" " * 37 + "and explained on 2 lines"] * (label == "Plx")
        first += width + 1
    lines += [rule, "Note (1): As follows:", "    1 = one of 2, 3.5, 4 and 5;", rule]
    return "\n".join(lines) + "\n", "".join(" ".join(row).rstrip() + "\n" for row in rows)


def machine_readable(stars):
    title = "Title: Made-up stars\nTable: ra, dec, parallax\n" + "=" * 80 + "\n"
    return title + "".join(byte_description(stars, "table1.txt"))


def ipac(stars, null="null"):
    rows, widths = fixed_cells(stars, null)
    types = {"f": "double", "i": "long"}
    header = [NAMES, [types.get(column[2][0], "char") for column in ALL_COLUMNS.values()]]
    header += [[column[1] for column in ALL_COLUMNS.values()], [null] * len(NAMES)]
    lines = ["\\fixlen = T", "\\ A comment on ra, dec, parallax"]
    lines += ["|" + "|".join(map(str.rjust, line, widths)) + "|" for line in header]
    return "".join(line + "\n" for line in lines + [" " + " ".join(row) + " " for row in rows])


def ruled(stars):
    """Missing values are blank, and the designations hold spaces."""
    rows, widths = fixed_cells(stars)
    header = [map(str.center, NAMES, widths), ["-" * width for width in widths]]
    return "".join(" ".join(row) + "\n" for row in header + rows)


def r_table(stars):
    """As write.table: each row starts with its name, for which the header has no cell."""
    def cell(value):
        return f'"{value}"' if isinstance(value, str) else spell(value, "NA").upper()

    rows = [NAMES] + [[str(number), *star.values()] for number, star in enumerate(stars, 1)]
    return "".join(" ".join(map(cell, row)) + "\n" for row in rows)


def json_lines(stars):
    """Without the missing values, so that the first record lacks some keys."""
    records = [{key: value for key, value in star.items() if value is not None} for star in stars]
    return "".join(json.dumps(record | {"more": [1, {"ra": 2}]}) + "\n" for record in records)


VIZIER_NAMES = [column[0] for column in ALL_COLUMNS.values()]

FORMS = {
    "archive.csv": delimited,
    "upper_case.csv": lambda stars: delimited(stars, names=[name.upper() for name in NAMES]),
    "vizier_names.csv": lambda stars: delimited(stars, names=VIZIER_NAMES),
    "quoted.csv": lambda stars: delimited(stars, quoting=csv.QUOTE_ALL, line_end="\r\n"),
    "old_mac.csv": lambda stars: delimited(stars, line_end="\r"),
    "pandas.csv": with_index,
    "decimal_comma.csv": lambda stars: delimited(stars, ";", mark=","),
    "quoted_decimal_comma.csv": lambda stars: delimited(stars, mark=","),
    "tabs.tsv": lambda stars: delimited(stars, "\t", missing="null"),
    "bars.txt": lambda stars: delimited(stars, "|", missing="--"),
    "aligned.txt": aligned,
    "title.csv": with_title,
    "cp1252.csv": lambda stars: with_title(stars).encode("cp1252"),
    "bom.csv": lambda stars: delimited(stars).encode("utf-8-sig"),
    "utf16.txt": lambda stars: delimited(stars, "\t", line_end="\r\n").encode("utf-16"),
    "utf16be.csv": lambda stars: delimited(stars).encode("utf-16-be"),
    "utf32.csv": lambda stars: delimited(stars).encode("utf-32"),
    "joined.csv": lambda stars: delimited(stars[:5]) + delimited(stars[5:]),
    "members.csv.gz": lambda stars: gzip_members(delimited(stars).encode()),
    "vizier.tsv": lambda stars: vizier_text(stars, "\t"),
    "vizier_semicolon.tsv": lambda stars: vizier_text(stars, ";"),
    "spaces.ecsv": lambda stars: write(as_table(stars), "ascii.ecsv"),
    "commas.ecsv": lambda stars: write(as_table(stars), "ascii.ecsv", delimiter=","),
    "masks.ecsv": masks_apart,
    "bulk.ecsv": bulk_ecsv,
    "bulk_joined.ecsv": lambda stars: bulk_ecsv(stars[:5]) + bulk_ecsv(stars[5:]),
    "tabledata.vot": lambda stars: write(as_table(stars), "tabledata"),
    "binary.vot": lambda stars: write(as_table(stars), "binary"),
    "binary2.vot": lambda stars: write(as_table(stars), "binary2"),
    "utf16.vot": lambda stars: write(as_table(stars), "binary2").decode().encode("utf-16"),
    "table.fits": lambda stars: write(as_table(stars), "fits"),
    "among_others.fits": fits_among_others,
    "ascii.fits": fits_ascii,
    "tap.json": tap_json,
    "data_first.json": lambda stars: tap_json(stars, float("nan"), sort_keys=True, indent=1),
    "records.json": lambda stars: json.dumps(stars, indent=1),
    "lines.json": json_lines,
    "aas.mrt": machine_readable,
    "ipac.tbl": ipac,
    "nulls.tbl": lambda stars: ipac(stars, "-777"),
    "ruled.fixed": ruled,
    "r_table.txt": r_table,
}


def form_bytes(form, stars):
    data = FORMS[form](stars)
    return data.encode() if isinstance(data, str) else data


if __name__ == "__main__":
    for name in FORMS:
        (Path(sys.argv[1]) / name).write_bytes(form_bytes(name, made_up_stars(6)))
