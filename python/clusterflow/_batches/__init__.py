"""Many problems in one call. Their arguments become `stacks` for the native module, and the `calls` give a `batch`."""
