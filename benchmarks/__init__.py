"""Speed beside other libraries (`python -m benchmarks`), and the quality of error estimates (`benchmarks.study`)."""
