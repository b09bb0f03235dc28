"""Hands the first star's draws to galpy, for its eccentricity: python3 galpy_draws.py stars.csv"""
import sys

import numpy as np
from astropy import units as u
from astropy.table import Table
from galpy.orbit import Orbit
from galpy.potential import MWPotential2014

import gaiaprop

# This Sun moves as MWPotential2014 requires. The cylindrical axes have galpy's signs.
star = Table.read(sys.argv[1])[:1]
draws = gaiaprop.draws(star, 200, axes="cylindrical", sun=(8000, 20.8, 11.1, 232.24, 7.25))
units = gaiaprop.units("cylindrical")
order = ["r_cyl", "vr_cyl", "vphi_cyl", "z_cyl", "vz_cyl", "phi_cyl"]

orbits = Orbit([draws[axis][0] * u.Unit(units[axis]) for axis in order], ro=8, vo=220)
orbits.integrate(np.linspace(0, 1, 1001) * u.Gyr, MWPotential2014)
print(f"eccentricity {np.mean(orbits.e()):.5f} +- {np.std(orbits.e()):.5f}")
