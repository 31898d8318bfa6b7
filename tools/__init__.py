"""Python that drives the hosts: for the demo, the patches, the tests and the benchmark."""
