"""One module for each table, or group of tables, with every statement that reads or writes it."""
