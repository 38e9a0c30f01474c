"""Reading a table of counts, or two columns of labels to be counted."""
