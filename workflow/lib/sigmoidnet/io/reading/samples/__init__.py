"""When each sample was taken, and in which run: from a sample sheet, from metadata or from headings."""
