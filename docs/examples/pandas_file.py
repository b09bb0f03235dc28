"""Distances under a prior, from one HDF5 file to another: python3 pandas_file.py in.h5 out.h5

For Parquet, use read_parquet and to_parquet.
"""
import sys

import pandas as pd

import gaiaprop

stars = pd.read_hdf(sys.argv[1])
distances = pd.DataFrame(gaiaprop.derive(stars, axes="r,distmod", prior="galaxy"))
distances.to_hdf(sys.argv[2], key="distances", format="table")
