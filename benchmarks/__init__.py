"""Times and scores the package beside its peers. Run it with `./dev bench`."""
