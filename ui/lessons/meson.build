ui_sources += files(
  'lesson.c',
)
ui_sources += custom_target(
  'lessons',
  input: files(
    '1-bias.txt',
    '2-orders.txt',
    '3-samples.txt',
    '4-correlations.txt',
    '5-limit.txt',
    '6-priors.txt',
    '7-coverage.txt',
    '8-encounter.txt',
  ),
  output: 'lessons.c',
  command: [embed, 'lessons', '@OUTPUT@', '@INPUT@'],
)
