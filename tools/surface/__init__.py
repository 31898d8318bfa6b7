"""What users can depend on, read from a build. test/released/ has the release's record of it."""
