"""The recipe panel: the controls for the goal, the shape, the aims and the rules."""
