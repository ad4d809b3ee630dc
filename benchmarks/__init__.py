"""Speed beside other libraries (`python -m benchmarks`), and the quality of the error estimates (`benchmarks.study`)."""
