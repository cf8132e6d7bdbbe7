"""Environmental selections: which plans of a generation live on. One file for each."""
