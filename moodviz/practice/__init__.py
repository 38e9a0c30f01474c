"""What can a student try by hand? `problems` makes an exercise, and `tasks` marks its steps."""

from moodviz.practice import designs as designs  # which registers the exercises
