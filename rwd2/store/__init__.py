"""The database: tables, connections, chunk states and catalog reads. It knows no mathematics."""
