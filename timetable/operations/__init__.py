"""Starting Quadro, its health and its backups."""
