"""The rules of docs/fleet.md. Every file here is part of the model; none needs listing."""
