"""The plots of a composition, all with its sessions along the bottom."""
