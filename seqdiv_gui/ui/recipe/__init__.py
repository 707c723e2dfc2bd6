"""The controls with which a person says what they want."""
