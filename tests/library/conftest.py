"""The Python package from the source tree, over the library beside the program under test."""
import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GAIAPROP_BINARY", ROOT / "build" / "gaiaprop")).resolve().parent

os.environ["GAIAPROP_LIBRARY"] = str(BUILD / "src" / "public" / "libgaiaprop.so")
os.environ["PYTHONPATH"] = str(ROOT / "ui" / "python")
sys.path += [os.environ["PYTHONPATH"], str(ROOT / "tests" / "cli")]
