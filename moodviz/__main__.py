import sys

from moodviz.cli import main

sys.exit(main())
