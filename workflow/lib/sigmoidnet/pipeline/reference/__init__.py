"""The committed results of a full run: publishing them, checking against them, and quoting them in the docs."""
