"""The source of pd-patches/. `scripts/patches` writes the patches anew."""
