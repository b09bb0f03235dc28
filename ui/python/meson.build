python.install_sources(
  files(
    'gaiaprop/__init__.py',
    'gaiaprop/_library.py',
    'gaiaprop/_tables.py',
    'gaiaprop/py.typed',
  ),
  subdir: 'gaiaprop',
)
