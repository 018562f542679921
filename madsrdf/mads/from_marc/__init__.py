"""From a MARC authority record to MADS. `convert` hands each field to the module for its kind."""
