"""What the library needs to know of the installation and the machine. Every other folder may import this one."""
