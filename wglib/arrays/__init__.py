"""Many guides in one flange, on the engine of one."""
