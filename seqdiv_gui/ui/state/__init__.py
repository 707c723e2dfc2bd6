"""What the panels share: the open document, the selection and the background jobs."""
