"""The largest input that the readers accept."""

MAX_BYTES = 4 * 2**30  # after decompression
MAX_ROWS = 100_000_000  # rows, vertices, edges or nonzeros
